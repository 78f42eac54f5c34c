//! `syllog export --to coq`.
