//! The theories. Each is a [`Theory`] with private state, and none knows another.

mod arithmetic;
mod quantifiers;
mod sets;
mod sizes;
mod sorts;
mod valuation;
mod values;

pub use quantifiers::{ENDLESS, Oracle};

use crate::core::{Core, Theory};
use crate::limits::Effort;

/// Those that the query needs, in the order in which they speak. With a `size`, the search is one for
/// a model whose witnesses are among so many values.
pub fn needed(
    core: &mut Core,
    oracle: Oracle,
    effort: Effort,
    size: Option<usize>,
) -> Vec<Box<dyn Theory>> {
    let mut all: Vec<Box<dyn Theory>> =
        vec![Box::new(values::Values::default()), Box::new(sorts::Sorts::new(core))];
    all.push(Box::new(sets::Sets::default()));
    if core.features.computes {
        all.push(Box::new(arithmetic::Arithmetic::new(core)));
        all.push(Box::new(sizes::Sizes::default()));
    }
    if core.features.has_binders {
        all.push(Box::new(quantifiers::Quantifiers::new(core, oracle, effort, size)));
    }
    all.extend([Box::new(sizes::Pigeons) as Box<dyn Theory>, Box::new(valuation::Models)]);
    all
}
