//! The theorems that were proved of interval lists in Coq, as properties on random domains.

use std::collections::BTreeSet;

use fastrand::Rng;
use syllog_logic::Integer;
use syllog_solver::Domain;

/// Two domains with the lists that they were created from, and a value near them.
struct Sample {
    lists: [Vec<Integer>; 2],
    domains: [Domain; 2],
    value: Integer,
}

/// Samples around 0 and around the edges of 32, 64 and 128 bits, in both signs.
fn samples() -> impl Iterator<Item = Sample> {
    (0..1500).map(|seed| {
        let mut rng = Rng::with_seed(seed);
        let centre = (Integer::ONE << [0, 31, 32, 63, 64, 127, 128][rng.usize(..7)])
            * [1, -1][rng.usize(..2)];
        let near = |rng: &mut Rng| &centre + Integer::from(rng.i8(-8..8));
        let lists = [(); 2].map(|()| (0..rng.u8(..14)).map(|_| near(&mut rng)).collect::<Vec<_>>());
        Sample { domains: lists.clone().map(Domain::create), lists, value: near(&mut rng) }
    })
}

fn values(domain: &Domain) -> Vec<Integer> {
    domain.values().collect()
}

fn naive(domain: &Domain) -> BTreeSet<Integer> {
    domain.values().collect()
}

/// The intervals are not empty, ascend, and have a gap between them; size and ends agree with them.
#[track_caller]
fn assert_invariant(domain: &Domain) {
    let intervals = domain.intervals();
    assert!(intervals.iter().all(|(low, high)| low <= high), "{domain}");
    assert!(intervals.windows(2).all(|two| &two[0].1 + Integer::from(2) <= two[1].0), "{domain}");
    let values = values(domain);
    assert_eq!(
        (domain.min(), domain.max()),
        (values.iter().min(), values.iter().max()),
        "{domain}"
    );
    assert_eq!(*domain.size(), values.len().into(), "{domain}");
    assert_eq!(domain.is_empty(), values.is_empty());
}

#[test]
fn the_basic_domains_are_well_formed_and_correct() {
    assert_invariant(&Domain::empty());
    assert_invariant(&Domain::boolean());
    assert_eq!(values(&Domain::empty()), []);
    assert_eq!(values(&Domain::boolean()), [0, 1].map(Integer::from));
    for Sample { value, .. } in samples() {
        assert_invariant(&Domain::singleton(value.clone()));
        assert_eq!(values(&Domain::singleton(value.clone())), [value]);
    }
}

#[test]
fn an_interval_is_well_formed_and_has_the_values_between_its_ends() {
    for Sample { lists, value: low, .. } in samples() {
        for high in &lists[0] {
            let interval = Domain::interval(low.clone(), high.clone());
            assert_eq!(interval.is_some(), low <= *high);
            let Some(interval) = interval else { continue };
            assert_invariant(&interval);
            assert!(interval.values().all(|value| low <= value && value <= *high));
            assert_eq!(*interval.size(), high - &low + Integer::ONE);
        }
    }
}

#[test]
fn create_is_well_formed_and_has_the_members_of_its_list() {
    for Sample { lists: [list, _], domains: [domain, _], value } in samples() {
        assert_invariant(&domain);
        assert_eq!(domain.member(&value), list.contains(&value));
        assert_eq!(naive(&domain), list.into_iter().collect());
    }
}

#[test]
fn values_are_sorted_without_repeats_and_are_the_members() {
    for Sample { domains: [domain, _], value, .. } in samples() {
        assert!(values(&domain).is_sorted_by(|a, b| a < b));
        assert_eq!(domain.member(&value), values(&domain).contains(&value));
        assert_eq!(domain.at_least(&value), naive(&domain).range(value.clone()..).next());
    }
}

#[test]
fn fold_is_the_right_fold_over_the_values() {
    for Sample { domains: [domain, _], .. } in samples() {
        let combine = |value: Integer, folded: Integer| value - folded * 3;
        assert_eq!(
            domain.fold(Integer::ONE, combine),
            values(&domain).into_iter().rfold(Integer::ONE, |folded, value| combine(value, folded))
        );
    }
}

#[test]
fn exists_finds_a_value_that_passes() {
    for Sample { domains: [domain, _], value, .. } in samples() {
        let passes = |other: &Integer| ((other - &value) % Integer::from(5)).is_zero();
        assert_eq!(domain.exists(passes), values(&domain).iter().any(passes));
    }
}

#[test]
fn remove_and_add_keep_the_invariant_and_change_one_value() {
    for Sample { domains: [domain, _], value, .. } in samples() {
        let (mut without, mut with, mut expected) =
            (domain.clone(), domain.clone(), naive(&domain));
        assert_eq!(without.remove(&value), expected.remove(&value));
        assert_invariant(&without);
        assert!(!without.member(&value));
        assert_eq!(naive(&without), expected);
        assert_eq!(with.add(&value), !domain.member(&value));
        expected.insert(value);
        assert_invariant(&with);
        assert_eq!(naive(&with), expected);
    }
}

#[test]
fn included_is_inclusion_of_members() {
    for Sample { domains: [a, b], .. } in samples() {
        assert_eq!(a.included(&b), naive(&a).is_subset(&naive(&b)));
        assert!(a.intersection(&b).included(&a) && a.included(&a.union(&b)));
    }
}

#[test]
fn union_intersection_and_difference_keep_the_invariant_and_are_those_of_sets() {
    for Sample { domains: [a, b], .. } in samples() {
        let (x, y) = (naive(&a), naive(&b));
        for (found, expected) in
            [(a.union(&b), &x | &y), (a.intersection(&b), &x & &y), (a.difference(&b), &x - &y)]
        {
            assert_invariant(&found);
            assert_eq!(naive(&found), expected);
        }
    }
}

#[test]
fn a_singleton_has_size_one_and_its_value_is_a_member() {
    let mut singletons = 0;
    for Sample { domains: [domain, _], .. } in samples() {
        assert_eq!(domain.is_singleton(), values(&domain).len() == 1);
        assert_eq!(domain.value().is_some(), domain.is_singleton());
        assert!(domain.value().is_none_or(|value| domain.member(value)));
        singletons += usize::from(domain.is_singleton());
    }
    assert!(singletons > 50);
}
