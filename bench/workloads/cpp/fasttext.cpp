// Trains a classifier on bags of words, and asks it for labels.
#include "harness.h"
#include <densematrix.h>
#include <loss.h>
#include <model.h>

using namespace fasttext;

constexpr int WORDS = 2000, LABELS = 20, DIMENSIONS = 100, DOCUMENTS = 1500;
static std::vector<std::vector<int32_t>> documents(DOCUMENTS);
static std::shared_ptr<Matrix> output; // The loss keeps a reference to this pointer.
static std::unique_ptr<Model> model;

void prepare() {
  uint32_t state = 1;
  for (int at = 0; at < DOCUMENTS; at++)
    for (int left = 10 + draw(&state) % 30; left; left--) {
      uint32_t rank = draw(&state) % 1000, topic = left % 3 ? 0 : at % LABELS * 50;
      documents[at].push_back(rank * rank / 1000 + topic);
    }
  auto input = std::make_shared<DenseMatrix>(WORDS, DIMENSIONS);
  for (int at = 0; at < WORDS * DIMENSIONS; at++)
    input->data()[at] = (draw(&state) / real(1 << 23) - 1) / DIMENSIONS;
  output = std::make_shared<DenseMatrix>(LABELS, DIMENSIONS);
  model = std::make_unique<Model>(input, output, std::make_shared<SoftmaxLoss>(output), true);
}

static void train() {
  Model::State state(DIMENSIONS, LABELS, 1);
  for (int at = 0; at < DOCUMENTS; at++) model->update(documents[at], {at % LABELS}, 0, 0.5, state);
  real loss = state.getLoss();
  absorb(&loss, sizeof loss);
}

static void predict() {
  Model::State state(DIMENSIONS, LABELS, 1);
  for (int turn = 0; turn < 2 * DOCUMENTS; turn++) {
    Predictions best;
    model->predict(documents[turn % DOCUMENTS], 3, 0, best, state);
    absorb(best.data(), best.size() * sizeof best[0]);
  }
}

const workload workloads[] = {{"train", train}, {"predict", predict, train}, {}};
