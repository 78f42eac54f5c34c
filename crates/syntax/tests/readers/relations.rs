//! Holds each relational constraint and its partner to a naive implementation on random values.

use std::collections::BTreeSet;

use fastrand::Rng;
use syllog_syntax::setlog::read_goal;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Naive {
    Atom(&'static str),
    Pair(Box<(Naive, Naive)>),
    Set(BTreeSet<Naive>),
}

type Pairs = Vec<(Naive, Naive)>;

fn pair((x, y): (Naive, Naive)) -> Naive {
    Naive::Pair(Box::new((x, y)))
}

fn set(members: impl IntoIterator<Item = Naive>) -> Naive {
    Naive::Set(members.into_iter().collect())
}

impl Naive {
    fn members(&self) -> Option<&BTreeSet<Naive>> {
        if let Naive::Set(members) = self { Some(members) } else { None }
    }

    fn relation(&self) -> Option<Pairs> {
        let parts = |member: &Naive| match member {
            Naive::Pair(parts) => Some((**parts).clone()),
            _ => None,
        };
        self.members()?.iter().map(parts).collect()
    }

    fn function(&self) -> Option<Pairs> {
        self.relation().filter(|pairs| pairs.windows(2).all(|two| two[0].0 != two[1].0))
    }

    fn text(&self) -> String {
        match self {
            Naive::Atom(name) => (*name).to_owned(),
            Naive::Pair(parts) => format!("[{},{}]", parts.0.text(), parts.1.text()),
            Naive::Set(members) => {
                format!("{{{}}}", members.iter().map(Naive::text).collect::<Vec<_>>().join(","))
            }
        }
    }
}

/// An element (`x`), a set (`s`) or a relation (`r`), and now and then one of the others.
fn random(rng: &mut Rng, kind: char) -> Naive {
    let kind = if rng.u8(..12) == 0 { rng.choice(['x', 's', 'r', 'p']).unwrap() } else { kind };
    let count = rng.usize(..4);
    match kind {
        'x' => Naive::Atom(rng.choice(["1", "a", "[b]"]).unwrap()),
        'p' => pair((random(rng, 'x'), random(rng, 'x'))),
        _ => set((0..count).map(|_| random(rng, if kind == 's' { 'x' } else { 'p' }))),
    }
}

/// The one last argument with which the constraint holds, if there is one.
fn result(name: &str, args: &[Naive]) -> Option<Naive> {
    let pairs = |place: usize| {
        let is_function = name.ends_with("pf") || matches!(name, "apply" | "pfun");
        if is_function { args[place].function() } else { args[place].relation() }
            .map(Vec::into_iter)
    };
    let has = |place: usize, x: &Naive| args[place].members().is_some_and(|set| set.contains(x));
    Some(match name.trim_end_matches("pf") {
        "rel" | "pfun" => set(pairs(0)?.map(pair)),
        "dom" => set(pairs(0)?.map(|(x, _)| x)),
        "ran" => set(pairs(0)?.map(|(_, y)| y)),
        "inv" => set(pairs(0)?.map(|(x, y)| pair((y, x)))),
        "id" => set(args[0].members()?.iter().map(|x| pair((x.clone(), x.clone())))),
        "dres" | "dares" => {
            set(pairs(1)?.filter(|(x, _)| has(0, x) == (name != "dares")).map(pair))
        }
        "rres" | "rares" => {
            set(pairs(0)?.filter(|(_, y)| has(1, y) == (name != "rares")).map(pair))
        }
        "rimg" => set(pairs(0)?.filter(|(x, _)| has(1, x)).map(|(_, y)| y)),
        "comp" => {
            let second = pairs(1)?;
            set(pairs(0)?.flat_map(|(x, y)| {
                second.clone().filter(move |(u, _)| *u == y).map(move |(_, z)| pair((x.clone(), z)))
            }))
        }
        "oplus" => {
            let newer = pairs(1)?;
            let kept = pairs(0)?.filter(|(x, _)| newer.clone().all(|(u, _)| u != *x));
            set(kept.chain(newer.clone()).map(pair))
        }
        _ => {
            let mut images = pairs(0)?.filter(|(x, _)| *x == args[1]);
            images.next().filter(|_| images.next().is_none())?.1
        }
    })
}

#[test]
fn definitions_agree_with_a_naive_implementation() {
    let mut rng = Rng::with_seed(7);
    let signatures = "rel:r pfun:r dom:rs dompf:rs ran:rs inv:rr id:sr comp:rrr comppf:rrr dres:srr \
        drespf:srr dares:srr rres:rsr rares:rsr rimg:rss oplus:rrr apply:rxx applyTo:rxx";
    for (name, kinds) in signatures.split(' ').filter_map(|entry| entry.split_once(':')) {
        let variables = ["A", "B", "C"][..kinds.len()].join(",");
        let [plain, partner] =
            ["", "n"].map(|n| read_goal(&format!("{n}{name}({variables})")).unwrap());
        let mut outcomes = BTreeSet::new();
        for _ in 0..400 {
            let mut args: Vec<_> = kinds.chars().map(|kind| random(&mut rng, kind)).collect();
            let expected = result(name, &args);
            if let Some(expected) = expected.clone().filter(|_| rng.bool()) {
                args[kinds.len() - 1] = expected;
            }
            let sorted =
                kinds.chars().zip(&args).all(|(k, arg)| k == 'x' || arg.members().is_some());
            let meant = expected.as_ref() == args.last();
            let texts: Vec<_> = args.iter().map(Naive::text).collect();
            let texts: Vec<_> = texts.iter().map(String::as_str).collect();
            let found = [&plain, &partner].map(|problem| crate::holds(problem, &texts).unwrap());
            assert_eq!(found, [sorted && meant, sorted && !meant], "{name} {texts:?}");
            outcomes.insert(found);
        }
        assert_eq!(outcomes.len(), 3, "{name} must be seen true, false and ill sorted");
    }
}
