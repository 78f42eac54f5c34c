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

const FIRST_DETOUR: u64 = 24;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Style {
    /// As credit has it.
    #[default]
    Activity,
    /// The tableau leads and keeps its work: a conflict pays for one decision by activity, undoes one
    /// level, and never causes a restart.
    Tableau,
}

#[derive(Clone, Debug, Default)]
pub struct Pace {
    pub style: Style,
    credit: u32,
    conflicts: u64,
    last_detour: u64,
    last_restart: u64,
    last_reduction: u64,
    recent_levels: f64,
    usual_levels: f64,
}

impl Pace {
    pub fn new(style: Style) -> Self {
        Self { style, ..Self::default() }
    }

    /// Notes a conflict whose learned clause has this many decision levels.
    pub fn conflict(&mut self, levels: u32) {
        self.conflicts += 1;
        let earned = if self.style == Style::Tableau { 1 } else { CREDIT_PER_CONFLICT };
        self.credit = (self.credit + earned).min(MAX_CREDIT);
        let count = self.conflicts as f64;
        self.recent_levels += (f64::from(levels) - self.recent_levels) / count.min(32.0);
        self.usual_levels += (f64::from(levels) - self.usual_levels) / count.min(8192.0);
    }

    pub fn conflicts(&self) -> u64 {
        self.conflicts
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
        if self.style == Style::Tableau || is_loose && conflict - lesson > LONG_JUMP {
            conflict - 1
        } else {
            lesson
        }
    }

    /// Whether conflicts come thick, and recent clauses are worse than the average. The tableau
    /// loses its work at a restart, so they come ever more rarely.
    pub fn restart_is_due(&mut self) -> bool {
        let due = self.style == Style::Activity
            && self.credit > 2 * CREDIT_PER_CONFLICT
            && self.conflicts >= self.last_restart + 50 + self.conflicts / 8
            && self.recent_levels > 1.1 * self.usual_levels;
        if due {
            self.last_restart = self.conflicts;
        }
        due
    }

    /// Lets the tableau lead again.
    pub fn forget_credit(&mut self) {
        self.credit = 0;
    }

    /// True after a few conflicts, and then whenever there have been several times as many.
    pub fn detour_is_due(&mut self) -> bool {
        let due = self.conflicts >= FIRST_DETOUR.max(8 * self.last_detour);
        if due {
            self.last_detour = self.conflicts;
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
