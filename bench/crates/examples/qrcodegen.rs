//! Makes a QR code of 400 bytes, trying every mask.

use crate_workloads::{repeat, text};
use qrcodegen::{QrCode, QrCodeEcc};

fn main() {
    let text = text(400, 1);
    repeat(|| {
        let code = QrCode::encode_text(&text, QrCodeEcc::Medium).unwrap();
        let side = code.size();
        (0..side * side).map(|at| code.get_module(at % side, at / side)).collect::<Vec<_>>()
    });
}
