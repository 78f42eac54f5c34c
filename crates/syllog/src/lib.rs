//! A prover for finite set theory whose every answer comes with a certificate.
