//! The options of `syllog solve` that are for a store.

use std::num::NonZeroUsize;
use std::path::PathBuf;

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "A folder of problems")]
pub struct StoreOptions {
    /// Solve the problems below the folder FILE into this store; run again to re-check and resume
    #[arg(long, value_name = "STORE", conflicts_with_all = ["goal", "cert", "language"])]
    pub out: Option<PathBuf>,
    /// Work on this many problems at once [default: one for each core]
    #[arg(short, long, value_name = "N", requires = "out")]
    pub jobs: Option<NonZeroUsize>,
    /// Give up on a problem that takes more memory, such as 500M or 4G
    #[arg(long, value_name = "SIZE", requires = "out", value_parser = size)]
    pub memory: Option<u64>,
    /// Take only part I of N of the problems, from 1/N to N/N
    #[arg(long, value_name = "I/N", requires = "out", value_parser = shard)]
    pub shard: Option<Shard>,
    /// Drop from the store the problems that are gone from the folder
    #[arg(long, requires = "out")]
    pub prune: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Shard {
    number: u64,
    count: u64,
}

impl Shard {
    /// The name alone decides, so machines agree, and a new problem moves no other.
    pub fn holds(self, problem: &str) -> bool {
        let hash = u64::from_str_radix(&syllog_audit::hash(problem.as_bytes())[..16], 16);
        hash.expect("a hash is hexadecimal") % self.count + 1 == self.number
    }
}

fn shard(text: &str) -> Result<Shard, &'static str> {
    match text.split_once('/').map(|(number, count)| (number.parse(), count.parse())) {
        Some((Ok(number), Ok(count))) if (1..=count).contains(&number) => {
            Ok(Shard { number, count })
        }
        _ => Err("expected I/N with I from 1 to N, such as 3/8"),
    }
}

fn size(text: &str) -> Result<u64, &'static str> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let unit = unit.to_ascii_uppercase();
    let unit = unit.strip_suffix("IB").or(unit.strip_suffix('B')).unwrap_or(&unit);
    let power = ["K", "M", "G", "T"].into_iter().zip(1..).find(|&(name, _)| name == unit);
    match (number.parse::<f64>(), power) {
        (Ok(number), Some((_, power))) if number > 0.0 => {
            Ok((number * 1024_f64.powi(power)) as u64)
        }
        _ => Err("expected a size with a unit, such as 500M or 4G"),
    }
}
