//! A certificate as a Coq proof.
