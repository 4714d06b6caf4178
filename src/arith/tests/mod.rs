//! The arithmetic against its definitions: by brute force on small integers, and on seeded samples
//! near the ends of large ones.

mod guards;
mod machine;
mod solver;
mod trips;
mod world;
