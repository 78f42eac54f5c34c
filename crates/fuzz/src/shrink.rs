//! Makes a problem smaller for as long as it shows its fault.

use fastrand::Rng;

use crate::case::Case;
use crate::fault::Fault;
use crate::tree::Tree;

/// The most smaller problems that are examined.
const MAX_ATTEMPTS: usize = 600;

/// The fault of the smallest problem found that has one of the same kind.
pub fn shrink(
    mut case: Case,
    mut fault: Fault,
    mut examine: impl FnMut(&Case) -> Option<Fault>,
) -> Fault {
    let mut attempts = 0..MAX_ATTEMPTS;
    loop {
        let mut candidates = smaller(&case).into_iter().zip(&mut attempts);
        let still_fails = |(candidate, _)| {
            let found = examine(&candidate).filter(|found| found.kind == fault.kind)?;
            Some((candidate, found))
        };
        match candidates.find_map(still_fails) {
            Some(better) => (case, fault) = better,
            None => return fault,
        }
    }
}

/// The problem without an assertion, or with a smaller tree for one part. The smallest come first.
fn smaller(case: &Case) -> Vec<Case> {
    let (mut found, mut rng) = (Vec::new(), Rng::with_seed(0));
    for (place, assertion) in case.assertions.iter().enumerate() {
        let mut replace = |by: Option<Tree>| {
            let mut changed = case.clone();
            changed.assertions.splice(place..=place, by);
            found.extend((!changed.assertions.is_empty()).then_some(changed));
        };
        replace(None);
        for (number, part) in assertion.parts().enumerate() {
            let Some(category) = part.category else { continue };
            let grown = [(); 3].map(|()| case.fragment.grammar().grow(category, 0, &mut rng));
            for other in part.parts().chain(&grown) {
                if other.category == part.category && other.size() < part.size() {
                    replace(Some(assertion.replacing(number, other)));
                }
            }
        }
    }
    found.sort_by_cached_key(|case| case.assertions.iter().map(Tree::size).sum::<usize>());
    found.dedup_by(|a, b| a.assertions == b.assertions);
    found
}
