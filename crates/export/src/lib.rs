//! Certificates for other readers: Coq, JSON, text and HTML. Nothing here is trusted.

pub mod coq;
