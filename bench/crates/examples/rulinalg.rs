//! Inverts and multiplies matrices, and takes Cholesky and LU factors.

use crate_workloads::{noise, repeat};
use rulinalg::matrix::decomposition::{Decomposition, PartialPivLu};
use rulinalg::matrix::{BaseMatrix, Matrix};

fn main() {
    let cells: Vec<f64> = noise(1).take(80 * 80).map(|draw| f64::from(draw % 100)).collect();
    let matrix = Matrix::new(80, 80, cells);
    repeat(|| {
        let inverse = matrix.clone().inverse().unwrap();
        let lower = (&matrix * matrix.transpose()).cholesky().unwrap();
        let upper = PartialPivLu::decompose(matrix.clone()).unwrap().unpack().u;
        [inverse, lower, upper].map(|m| m.iter().map(|cell| cell.to_bits()).collect::<Vec<_>>())
    });
}
