//! `syllog fuzz`.
