//! The arithmetic of {log}. An expression is a value like any other, until something evaluates it.

use super::value::Value;

pub const OPERATORS: [&str; 8] = ["+", "-", "*", "div", "mod", "min", "max", "abs"];

/// `None` if a part is no number, or a divisor is 0.
pub fn evaluate(value: &Value) -> Option<i64> {
    let Value::Construct(operator, operands) = value else { return value.integer() };
    let operands: Vec<_> = operands.iter().map(evaluate).collect::<Option<_>>()?;
    let floor =
        |a: i64, b| a.checked_div(b).map(|q| q - i64::from(a % b != 0 && (a < 0) != (b < 0)));
    Some(match (&**operator, &operands[..]) {
        ("abs", &[a]) => a.abs(),
        ("+", &[a, b]) => a + b,
        ("-", &[a, b]) => a - b,
        ("*", &[a, b]) => a * b,
        ("div", &[a, b]) => floor(a, b)?,
        ("mod", &[a, b]) => a - b * floor(a, b)?,
        ("min", &[a, b]) => a.min(b),
        ("max", &[a, b]) => a.max(b),
        _ => return None,
    })
}
