//! The rules for linear combinations and for counting.

use std::collections::BTreeMap;

use syllog_logic::{Integer, Op, Term, Terms, long_words, product_work};

use super::{Instance, Outcome, Violation, closing, exactly, limit, parts};

/// Arithmetic within a limit. Nested products make a factor longer and sums copy it, so the words of
/// all long integers count.
struct Work<'a> {
    terms: &'a Terms,
    words: usize,
}

impl Work<'_> {
    fn count(&mut self, words: usize) -> Result<(), Violation> {
        self.words = self.words.saturating_add(words);
        limit(self.words, 1).map(|()| self.terms.meter().add(4 + words))
    }

    fn add(&mut self, total: &mut Integer, more: Integer) -> Result<(), Violation> {
        self.count(long_words(total).max(long_words(&more))).map(|()| *total += more)
    }

    fn times(&mut self, a: &Integer, b: &Integer) -> Result<Integer, Violation> {
        self.count(product_work(a, b)).map(|()| a * b)
    }
}

/// The premises, each as `difference ≤ 0` and times its factor, add up to `k ≤ 0` with `k > 0`.
pub(super) fn linear(terms: &mut Terms, args: &[Term]) -> Outcome {
    let (pairs, []) = args.as_chunks::<2>() else { return Err(Violation::Form) };
    let (mut summands, mut constant) = (BTreeMap::<Term, Integer>::new(), Integer::ZERO);
    let mut work = Work { terms, words: 0 };
    for &[factor, premise] in pairs {
        let factor = terms.as_integer(factor).ok_or(Violation::Form)?;
        if *factor < Integer::ZERO {
            return Err(Violation::NegativeFactor);
        }
        let (less, more) = match (terms.op(premise), terms.args(premise)) {
            (Op::AtMost, &[a, b]) => (a, b),
            (Op::Not, &[denied]) if terms.op(denied) == Op::AtMost => {
                work.add(&mut constant, factor.clone())?;
                (terms.args(denied)[1], terms.args(denied)[0])
            }
            _ => return Err(Violation::Form),
        };
        work.add(summands.entry(less).or_default(), factor.clone())?;
        work.add(summands.entry(more).or_default(), -factor)?;
    }
    // Youngest first, so that a shared subterm is opened once, after all that hold it.
    while let Some((term, factor)) = summands.pop_last() {
        let literal = |term| terms.as_integer(term);
        match (terms.op(term), terms.args(term)) {
            _ if factor.is_zero() => {}
            (Op::Integer(numeral), _) => {
                let product = work.times(&factor, terms.numeral(numeral))?;
                work.add(&mut constant, product)?;
            }
            (Op::Sum, args) => {
                for &arg in args {
                    work.add(summands.entry(arg).or_default(), factor.clone())?;
                }
            }
            (Op::Product, &[a, b]) => {
                let scaled = literal(a).map(|k| (k, b)).or(literal(b).map(|k| (k, a)));
                let (scale, other) = scaled.ok_or(Violation::AbsurdSum)?;
                let product = work.times(&factor, scale)?;
                work.add(summands.entry(other).or_default(), product)?;
            }
            _ => return Err(Violation::AbsurdSum),
        }
    }
    if constant <= Integer::ZERO {
        return Err(Violation::AbsurdSum);
    }
    closing(pairs.iter().map(|&[_, premise]| premise).collect::<Vec<_>>())
}

/// The weighted sizes add up to the weights of all values. So they are at least the weights of some
/// distinct values, unless another value has a negative weight.
pub(super) fn counting(terms: &mut Terms, args: &[Term]) -> Outcome {
    let &[witness, distinct, ref rest @ ..] = args else { return Err(Violation::Form) };
    let (pairs, []) = rest.as_chunks::<2>() else { return Err(Violation::Form) };
    let named = parts(terms, distinct, Op::Distinct)?;
    limit(named.len(), pairs.len())?;
    let (zero, one) = (terms.integer(0), terms.integer(1));
    let weighted = |terms: &mut Terms, measure: &dyn Fn(&mut Terms, Term) -> Term| {
        let summand = |&[factor, set]: &[Term; 2]| {
            let size = measure(terms, set);
            terms.product(factor, size)
        };
        let summands: Vec<_> = pairs.iter().map(summand).collect();
        terms.sum(&summands)
    };
    let weight = |terms: &mut Terms, x: Term| {
        weighted(terms, &|terms, set| {
            let inside = terms.member(x, set);
            terms.ite(inside, one, zero)
        })
    };
    let weights: Vec<_> = named.iter().map(|&x| weight(terms, x)).collect();
    let (least, sizes) = (terms.sum(&weights), weighted(terms, &Terms::cardinality));
    let (listed, of_witness) = (terms.enumerate(&named), weight(terms, witness));
    let is_named = terms.member(witness, listed);
    let exception = vec![terms.not(is_named), terms.less(of_witness, zero)];
    Ok(Instance {
        premises: vec![distinct],
        branches: vec![vec![terms.at_most(least, sizes)], exception],
    })
}

pub(super) fn enumerate_count(terms: &mut Terms, args: &[Term]) -> Outcome {
    let [set] = exactly(args)?;
    let length = parts(terms, set, Op::Enumerate)?.len();
    let (size, length) = (terms.cardinality(set), terms.integer(length));
    super::linear([], [terms.at_most(size, length)])
}
