//! Solves equations between types.

use super::{Instance, MAX_TYPE_SIZE, Type};

#[derive(Default)]
pub struct Unifier {
    /// What each unknown type is, as far as that is known.
    found: Vec<Option<Type>>,
}

impl Unifier {
    pub fn unknown(&mut self) -> Type {
        self.found.push(None);
        Type::Unknown(self.found.len() - 1)
    }

    /// The type with what was found in the place of its unknowns, as far as the limit on size allows.
    pub fn resolve(&self, whole: &Type) -> Type {
        self.expand(whole, &mut { MAX_TYPE_SIZE })
    }

    fn expand(&self, whole: &Type, room: &mut usize) -> Type {
        *room = room.saturating_sub(1);
        match whole {
            _ if *room == 0 => whole.clone(),
            &Type::Unknown(place) => {
                self.found[place].as_ref().map_or(whole.clone(), |of| self.expand(of, room))
            }
            Type::Set(members) => Type::Set(self.expand(members, room).into()),
            Type::Product(factors) => {
                Type::Product(factors.iter().map(|of| self.expand(of, room)).collect())
            }
            _ => whole.clone(),
        }
    }

    pub fn unify(&mut self, a: &Type, b: &Type) -> bool {
        let mut room = 2 * MAX_TYPE_SIZE;
        match (self.expand(a, &mut room), self.expand(b, &mut room)) {
            _ if room == 0 => false,
            (a, b) if a == b => true,
            (Type::Unknown(place), other) | (other, Type::Unknown(place)) => {
                let is_cyclic = other.parts().any(|part| *part == Type::Unknown(place));
                self.found[place] = Some(other).filter(|_| !is_cyclic);
                !is_cyclic
            }
            (Type::Set(a), Type::Set(b)) => self.unify(&a, &b),
            (Type::Product(a), Type::Product(b)) => {
                a.len() == b.len() && a.iter().zip(b.iter()).all(|(a, b)| self.unify(a, b))
            }
            _ => false,
        }
    }

    /// Whether [`resolve`](Self::resolve) gives the whole of the type.
    pub fn fits(&self, whole: &Type) -> bool {
        let mut room = MAX_TYPE_SIZE;
        self.expand(whole, &mut room);
        room > 0
    }

    /// A signature with a new unknown for each type variable, and for each unknown of another unifier.
    pub fn instantiate(&mut self, whole: &Type, instance: &mut Instance) -> Type {
        match whole {
            Type::Parameter(name) => {
                let known =
                    instance.iter().find(|(own, _)| **own == **name).map(|(_, of)| of.clone());
                known.unwrap_or_else(|| {
                    instance.push((name.to_string(), self.unknown()));
                    instance[instance.len() - 1].1.clone()
                })
            }
            Type::Unknown(_) => self.unknown(),
            Type::Set(members) => Type::Set(self.instantiate(members, instance).into()),
            Type::Product(factors) => {
                Type::Product(factors.iter().map(|of| self.instantiate(of, instance)).collect())
            }
            _ => whole.clone(),
        }
    }
}
