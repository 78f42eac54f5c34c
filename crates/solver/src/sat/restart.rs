//! When to restart and when to delete clauses. Both depend on conflicts alone, never on time.

/// Restarts when recent clauses are worse than the average, and reduces ever more rarely.
#[derive(Debug, Default)]
pub struct Restarts {
    conflicts: u64,
    last_restart: u64,
    last_reduction: u64,
    recent_levels: f64,
    usual_levels: f64,
}

impl Restarts {
    /// Notes a conflict whose learned clause has this many decision levels.
    pub fn conflict(&mut self, levels: u32) {
        self.conflicts += 1;
        let count = self.conflicts as f64;
        self.recent_levels += (f64::from(levels) - self.recent_levels) / count.min(32.0);
        self.usual_levels += (f64::from(levels) - self.usual_levels) / count.min(8192.0);
    }

    pub fn restart_is_due(&mut self) -> bool {
        let due = self.conflicts >= self.last_restart + 50
            && self.recent_levels > 1.1 * self.usual_levels;
        if due {
            self.last_restart = self.conflicts;
        }
        due
    }

    pub fn reduction_is_due(&mut self) -> bool {
        let since = self.conflicts - self.last_reduction;
        let due = since >= 1000 && since * since >= 400 * self.conflicts;
        if due {
            self.last_reduction = self.conflicts;
        }
        due
    }
}
