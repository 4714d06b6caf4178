//! Offers: what a guard before each loop of a nest can do.
//!
//! Each loop first makes an offer for its own checks. A loop around it takes the offer over if its
//! own guard can do as well, so that the guard runs once for the nest and one copy serves.

use super::survey::{Question, Score, Survey};
use crate::analysis::flow::Loop;
use crate::analysis::profit::{thresholds::NEST_SLACK, work};
use crate::analysis::range::Context;
use crate::options::Options;

pub struct Offer<'a> {
    /// The loop's own questions come first.
    pub survey: Survey<'a>,
    /// Whether this loop, or an inner one, may well end before its count.
    leaves_early: bool,
    /// The instructions in the innermost loops whose checks are covered.
    covered: usize,
}

impl<'a> Offer<'a> {
    pub fn new(
        context: Context<'a>,
        options: &Options,
        l: &'a Loop,
        own: &[Question],
        inner: &[&Offer],
    ) -> Offer<'a> {
        let inherited = inner.iter().flat_map(|offer| &offer.survey.questions);
        let mut survey = Survey::new(context, l, own.iter().chain(inherited).cloned().collect());
        let leaves_early = inner.iter().any(|offer| offer.leaves_early)
            || !own.is_empty()
                && work::leaves_early(&mut survey.model, l)
                && !survey.model.exit_counts(l.id).is_empty();
        if !survey.is_complete() && options.is_on("overlap") {
            let is_better = |hoisted: &Survey| hoisted.score() > survey.score();
            survey = survey.with_hoisting().filter(is_better).unwrap_or(survey);
        }
        // A guard on a bound that the loop seldom reaches may be false for nothing.
        if (leaves_early || !survey.is_complete()) && options.is_on("split") && !survey.promotes() {
            survey.try_split(|split, plain| split > plain || split == plain && leaves_early);
        }

        let (mut next, mut keep) = (own.len(), vec![true; own.len()]);
        let mut covered = if l.height == 1 { work::size(l) } else { 0 };
        for offer in inner {
            let (count, before) = (offer.survey.questions.len(), offer.survey.score());
            let after = Score::of(survey.answers[next..next + count].iter().flatten());
            let is_no_worse =
                if before.firm > 0 { after.firm >= before.firm } else { after >= before };
            covered += if is_no_worse { offer.covered } else { 0 };
            keep.extend(std::iter::repeat_n(is_no_worse, count));
            next += count;
        }
        survey.retain(&keep);
        Offer { survey, leaves_early, covered }
    }

    pub fn is_empty(&self) -> bool {
        self.survey.score() == Score::default()
    }

    /// Whether most of a nest would be copied only to spare its inner loops their guards.
    pub fn is_lopsided(&self) -> bool {
        self.covered > 0 && work::size(self.survey.l) > 2 * self.covered + NEST_SLACK
    }
}
