//! Holds the answers of peers against the certified ones.

use super::{Answer, Trial};
use crate::fault::{Fault, Kind};
use crate::fragments::Form;
use crate::portable;
use crate::text::{self, Dialect};

impl Trial<'_> {
    /// `ours` has the answer to each query of the problem, where one is certified.
    pub(super) fn ask_peers(&mut self, ours: &[Option<Answer>]) -> Result<(), Fault> {
        let (case, campaign) = (self.case, self.campaign);
        let script = |dialect| match case.fragment.form {
            Form::Smtlib => Some(text::script(case, dialect)),
            Form::Script if dialect == Dialect::Cvc5 => Some(text::problem(case)),
            _ => None,
        };
        for peer in &campaign.peers {
            let Some(text) = script(peer.dialect) else { continue };
            self.hear(&peer.command, &peer.ask(&text).unwrap_or_default(), ours, &text)?;
        }
        for peer in &campaign.live_peers {
            let text =
                if peer.reads_setlog { portable::problem(case) } else { script(Dialect::Cvc5) };
            let Some(text) = text else { continue };
            self.hear(&peer.command, &peer.ask(&text).unwrap_or_default(), ours, &text)?;
        }
        Ok(())
    }

    fn hear(
        &mut self,
        command: &str,
        theirs: &[Option<bool>],
        ours: &[Option<Answer>],
        text: &str,
    ) -> Result<(), Fault> {
        let word = |is_satisfiable| if is_satisfiable { "sat" } else { "unsat" };
        self.tally.asked += 1;
        for (number, (&theirs, &own)) in (1..).zip(theirs.iter().zip(ours)) {
            let Some((theirs, own)) = theirs.zip(own) else { continue };
            self.tally.peers += 1;
            if theirs != own.is_satisfiable {
                let naive = if own.is_confirmed { ", and the naive evaluator agrees" } else { "" };
                let place = if ours.len() > 1 { format!(" to query {number}") } else { "".into() };
                let (theirs, own) = (word(theirs), word(own.is_satisfiable));
                let message =
                    format!("`{command}` says {theirs}{place}; {own} is certified{naive}");
                return Err(Fault::new(Kind::Peer, message).in_text(text));
            }
        }
        Ok(())
    }
}
