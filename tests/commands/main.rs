//! The commands, run as a user runs them. `cargo test -- --skip install::` leaves out the slow
//! tests, which install the package and build the plugin afresh.

mod cargo;
mod clang;
mod doctor;
mod explain;
mod install;
mod record;
mod support;
