//! Exact rationals in machine words, which spill into big numbers where they must.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use dashu_ratio::RBig;
use syllog_logic::Integer;

/// A number has one form only, so equal numbers are equal values.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ratio {
    /// In lowest terms. The denominator is positive, and the numerator is not `i64::MIN`.
    Small(i64, i64),
    Big(Box<RBig>),
}

use Ratio::{Big, Small};

fn gcd(mut a: u64, mut b: u64) -> u64 {
    if a == 0 || b == 0 {
        return a | b;
    }
    let shift = (a | b).trailing_zeros();
    a >>= a.trailing_zeros();
    while b != 0 {
        b >>= b.trailing_zeros();
        (a, b) = (a.min(b), a.abs_diff(b));
    }
    a << shift
}

impl Ratio {
    pub const ZERO: Self = Small(0, 1);
    pub const ONE: Self = Small(1, 1);

    /// The denominator is positive. Sums of two products of words fit the arguments.
    #[inline]
    fn reduced(numerator: i128, denominator: i128) -> Self {
        match (i64::try_from(numerator), i64::try_from(denominator)) {
            (Ok(n), Ok(1)) if n != i64::MIN => Small(n, 1),
            (Ok(n), Ok(d)) if n != i64::MIN => {
                let common = gcd(n.unsigned_abs(), d as u64) as i64;
                Small(n / common, d / common)
            }
            _ => Self::spilled(numerator, denominator),
        }
    }

    #[cold]
    fn spilled(numerator: i128, denominator: i128) -> Self {
        RBig::from_parts_signed(numerator.into(), denominator.into()).into()
    }

    fn big(&self) -> RBig {
        match *self {
            Small(n, d) => RBig::from_parts_signed(n.into(), d.into()),
            Big(ref big) => (**big).clone(),
        }
    }

    #[cold]
    fn by_big(&self, other: &Self, operation: fn(RBig, RBig) -> RBig) -> Self {
        operation(self.big(), other.big()).into()
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Small(0, _))
    }

    pub fn is_positive(&self) -> bool {
        *self > Self::ZERO
    }

    pub fn is_int(&self) -> bool {
        match self {
            Small(_, d) => *d == 1,
            Big(big) => big.is_int(),
        }
    }

    pub fn abs(&self) -> Self {
        if self.is_positive() { self.clone() } else { -self }
    }

    pub fn floor(&self) -> Integer {
        match self {
            Small(n, 1) => (*n).into(),
            Small(n, d) => n.div_euclid(*d).into(),
            Big(big) => big.floor(),
        }
    }

    pub fn denominator(&self) -> Integer {
        match self {
            Small(_, d) => (*d).into(),
            Big(big) => big.denominator().clone().into(),
        }
    }
}

impl Default for Ratio {
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<RBig> for Ratio {
    fn from(big: RBig) -> Self {
        match (i64::try_from(big.numerator()), i64::try_from(big.denominator())) {
            (Ok(n), Ok(d)) if n != i64::MIN => Small(n, d),
            _ => Big(Box::new(big)),
        }
    }
}

impl From<&Integer> for Ratio {
    #[inline]
    fn from(integer: &Integer) -> Self {
        match i64::try_from(integer) {
            Ok(n) if n != i64::MIN => Small(n, 1),
            _ => Big(Box::new(integer.clone().into())),
        }
    }
}

#[inline]
fn times(a: i64, b: i64) -> i128 {
    // The product of two words cannot overflow, so it needs no check.
    i128::from(a).wrapping_mul(b.into())
}

impl Add for &Ratio {
    type Output = Ratio;

    #[inline]
    fn add(self, other: Self) -> Ratio {
        match (self, other) {
            (&Small(a, b), &Small(c, d)) => Ratio::reduced(times(a, d) + times(c, b), times(b, d)),
            _ => self.by_big(other, Add::add),
        }
    }
}

impl Sub for &Ratio {
    type Output = Ratio;

    #[inline]
    fn sub(self, other: Self) -> Ratio {
        self.add(&other.neg())
    }
}

impl Mul for &Ratio {
    type Output = Ratio;

    #[inline]
    fn mul(self, other: Self) -> Ratio {
        match (self, other) {
            (&Small(a, b), &Small(c, d)) => Ratio::reduced(times(a, c), times(b, d)),
            _ => self.by_big(other, Mul::mul),
        }
    }
}

impl Div for &Ratio {
    type Output = Ratio;

    fn div(self, other: Self) -> Ratio {
        match *other {
            Small(c, d) if c != 0 => self.mul(&Small(d * c.signum(), c.abs())),
            _ => self.by_big(other, Div::div),
        }
    }
}

impl Neg for &Ratio {
    type Output = Ratio;

    #[inline]
    fn neg(self) -> Ratio {
        match *self {
            Small(n, d) => Small(-n, d),
            Big(_) => (-self.big()).into(),
        }
    }
}

impl Ord for Ratio {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (&Small(a, b), &Small(c, d)) => times(a, d).cmp(&times(c, b)),
            _ => self.big().cmp(&other.big()),
        }
    }
}

impl PartialOrd for Ratio {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_compute_as_big_numbers_do() {
        let ends = [0, 1, 6, 1 << 31, i128::from(i64::MAX), 1 << 63, 1 << 64, 3 << 90];
        let signed = || ends.iter().flat_map(|&end| [end, -end, end - 1]);
        let fraction = |n: i128, d: i128| RBig::from_parts_signed(n.into(), d.into());
        let all: Vec<_> =
            signed().flat_map(|n| ends[1..].iter().map(move |&d| fraction(n, d))).collect();
        for (a, b) in all.iter().flat_map(|a| all.iter().map(move |b| (a, b))) {
            let (x, y) = (&Ratio::from(a.clone()), &Ratio::from(b.clone()));
            assert_eq!([x + y, x - y, x * y], [a + b, a - b, a * b].map(Ratio::from));
            assert_eq!((x.cmp(y), x.floor(), x.is_int()), (a.cmp(b), a.floor(), a.is_int()));
            assert!(b.is_zero() || x / y == (a / b).into());
        }
    }
}
