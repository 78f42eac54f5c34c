//! The values that a variable has left: an interval list, or a bit vector where they lie close.
//!
//! `docs/domains.md` has the measurements behind this choice.

use syllog_logic::Integer;

use crate::Domain;

#[derive(Clone, Debug)]
pub enum Remaining {
    /// Bit `i` stands for `base + i`.
    Dense {
        base: i64,
        bits: u128,
    },
    List(Domain),
}

/// The bit for a value, which may be outside the vector.
fn offset(base: i64, value: &Integer) -> i128 {
    let clamped = i64::try_from(value)
        .map_or(if *value < Integer::ZERO { i128::MIN / 2 } else { i128::MAX / 2 }, i128::from);
    clamped - i128::from(base)
}

/// The bits from this one up.
fn from_bit(offset: i128) -> u128 {
    u128::MAX.checked_shl(offset.clamp(0, 128) as u32).unwrap_or(0)
}

fn bit(base: i64, value: &Integer) -> u128 {
    let offset = offset(base, value);
    from_bit(offset) & !from_bit(offset + 1)
}

impl From<Domain> for Remaining {
    fn from(domain: Domain) -> Self {
        let ends = [domain.min(), domain.max()].map(|end| i64::try_from(end?).ok());
        match ends {
            [Some(base), Some(max)] if max.abs_diff(base) < 128 => {
                let run = |(low, high): &(Integer, Integer)| {
                    from_bit(offset(base, low)) & !from_bit(offset(base, high) + 1)
                };
                Self::Dense { base, bits: domain.intervals().iter().map(run).sum() }
            }
            _ => Self::List(domain),
        }
    }
}

impl Remaining {
    /// The values from `low` to `high`.
    pub fn within(&self, low: &Integer, high: &Integer) -> Self {
        match *self {
            Self::Dense { base, bits } => Self::Dense {
                base,
                bits: bits & from_bit(offset(base, low)) & !from_bit(offset(base, high) + 1),
            },
            Self::List(ref domain) => {
                Domain::from_intervals([(low.clone(), high.clone())]).intersection(domain).into()
            }
        }
    }

    /// The number of values, or `u64::MAX` if that is more.
    pub fn size(&self) -> u64 {
        match self {
            Self::Dense { bits, .. } => bits.count_ones().into(),
            Self::List(domain) => u64::try_from(domain.size()).unwrap_or(u64::MAX),
        }
    }

    pub fn member(&self, value: &Integer) -> bool {
        match self {
            Self::Dense { base, bits } => bits & bit(*base, value) != 0,
            Self::List(domain) => domain.member(value),
        }
    }

    /// Takes a value out, and says whether it was there.
    pub fn remove(&mut self, value: &Integer) -> bool {
        match self {
            Self::Dense { base, bits } => {
                std::mem::replace(bits, *bits & !bit(*base, value)) != *bits
            }
            Self::List(domain) => domain.remove(value),
        }
    }

    /// Puts back a value that was taken out.
    pub fn restore(&mut self, value: &Integer) {
        match self {
            Self::Dense { base, bits } => *bits |= bit(*base, value),
            Self::List(domain) => _ = domain.add(value),
        }
    }

    /// The least value from `wanted` on, or else the least of all.
    pub fn nearest(&self, wanted: &Integer) -> Option<Integer> {
        match self {
            Self::Dense { base, bits } => {
                let ahead = [bits & from_bit(offset(*base, wanted)), *bits]
                    .into_iter()
                    .find(|&bits| bits != 0)?;
                Some(Integer::from(*base) + ahead.trailing_zeros())
            }
            Self::List(domain) => domain.at_least(wanted).or(domain.min()).cloned(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bit_vector_behaves_as_the_interval_list() {
        for seed in 0..500 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let centre = Integer::from([0, i64::MAX - 60, i64::MIN + 60][rng.usize(..3)]);
            let mut near = |reach: i16| &centre + rng.i16(-reach..reach);
            let domain = Domain::create((0..90).map(|_| near(64)));
            let (low, high) = (near(150), near(150));
            let mut dense = Remaining::from(domain.clone()).within(&low, &high);
            let mut list =
                Remaining::List(domain.intersection(&Domain::from_intervals([(low, high)])));
            for value in (0..40).map(|_| near(150)) {
                assert_eq!(
                    (dense.member(&value), dense.nearest(&value), dense.size()),
                    (list.member(&value), list.nearest(&value), list.size())
                );
                let was_there = list.remove(&value);
                assert_eq!(dense.remove(&value), was_there);
                if was_there && seed % 2 == 0 {
                    [&mut dense, &mut list].into_iter().for_each(|values| values.restore(&value));
                }
            }
        }
    }
}
