//! Who decides, how far to backtrack, when to restart and when to delete clauses. All of it depends
//! on counts, never on time.
//!
//! A hard core, such as a parity argument, wants decisions on the variables of recent conflicts. A
//! large and loose problem wants the tableau to lead, and loses its work at every long backjump.
//! *Credit* tells them apart: a conflict earns it, and a decision by activity spends it.

/// The decisions by activity that one conflict pays for.
const CREDIT_PER_CONFLICT: u32 = 4;
const MAX_CREDIT: u32 = 100;

/// Without credit, a backjump over more levels than this undoes just one.
const LONG_JUMP: u32 = 10;

#[derive(Debug, Default)]
pub struct Pace {
    credit: u32,
    conflicts: u64,
    last_restart: u64,
    last_reduction: u64,
    recent_levels: f64,
    usual_levels: f64,
}

impl Pace {
    /// Notes a conflict whose learned clause has this many decision levels.
    pub fn conflict(&mut self, levels: u32) {
        self.conflicts += 1;
        self.credit = (self.credit + CREDIT_PER_CONFLICT).min(MAX_CREDIT);
        let count = self.conflicts as f64;
        self.recent_levels += (f64::from(levels) - self.recent_levels) / count.min(32.0);
        self.usual_levels += (f64::from(levels) - self.usual_levels) / count.min(8192.0);
    }

    pub fn has_credit(&self) -> bool {
        self.credit > 0
    }

    pub fn spend_credit(&mut self) {
        self.credit -= 1;
    }

    /// Where to go from a conflict at one level, whose lesson applies at another.
    pub fn backtrack_level(&self, conflict: u32, lesson: u32) -> u32 {
        let is_loose = self.credit <= CREDIT_PER_CONFLICT;
        if is_loose && conflict - lesson > LONG_JUMP { conflict - 1 } else { lesson }
    }

    /// Whether conflicts come thick, and recent clauses are worse than the average.
    pub fn restart_is_due(&mut self) -> bool {
        let due = self.credit > 2 * CREDIT_PER_CONFLICT
            && self.conflicts >= self.last_restart + 50
            && self.recent_levels > 1.1 * self.usual_levels;
        if due {
            self.last_restart = self.conflicts;
        }
        due
    }

    /// True ever more rarely.
    pub fn reduction_is_due(&mut self) -> bool {
        let since = self.conflicts - self.last_reduction;
        let due = since >= 1000 && since * since >= 400 * self.conflicts;
        if due {
            self.last_reduction = self.conflicts;
        }
        due
    }
}
