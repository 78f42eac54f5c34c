//! Variables by their activity in recent conflicts (VSIDS).
//!
//! Only a variable that was in a conflict is ever offered. The tableau decides the others, and only
//! where it needs them.

const ABSENT: u32 = u32::MAX;
const DECAY: f64 = 0.95;

#[derive(Debug)]
pub struct Order {
    activity: Vec<f64>,
    increment: f64,
    heap: Vec<u32>,
    places: Vec<u32>,
}

impl Default for Order {
    fn default() -> Self {
        Self { activity: Vec::new(), increment: 1.0, heap: Vec::new(), places: Vec::new() }
    }
}

impl Order {
    pub fn grow(&mut self) {
        self.activity.push(0.0);
        self.places.push(ABSENT);
    }

    /// For a variable that has a value, and so is put back when it loses it.
    pub fn bump(&mut self, var: usize) {
        self.activity[var] += self.increment;
        if self.places[var] != ABSENT {
            self.sift_up(self.places[var] as usize);
        }
    }

    pub fn decay(&mut self) {
        self.increment /= DECAY;
        if self.increment > 1e100 {
            self.activity.iter_mut().for_each(|activity| *activity *= 1e-100);
            self.increment *= 1e-100;
        }
    }

    pub fn reinsert(&mut self, var: usize) {
        if self.places[var] == ABSENT && self.activity[var] > 0.0 {
            self.heap.push(var as u32);
            self.sift_up(self.heap.len() - 1);
        }
    }

    /// The most active variable that is `wanted`. More active ones leave until they are put back.
    pub fn best(&mut self, wanted: impl Fn(usize) -> bool) -> Option<usize> {
        loop {
            let var = *self.heap.first()? as usize;
            if wanted(var) {
                return Some(var);
            }
            self.heap.swap_remove(0);
            self.places[var] = ABSENT;
            if !self.heap.is_empty() {
                self.sift_down();
            }
        }
    }

    fn at(&self, place: usize) -> f64 {
        self.activity[self.heap[place] as usize]
    }

    fn put(&mut self, place: usize, var: u32) {
        (self.heap[place], self.places[var as usize]) = (var, place as u32);
    }

    fn sift_up(&mut self, mut place: usize) {
        let (var, activity) = (self.heap[place], self.at(place));
        while place > 0 && self.at((place - 1) / 2) < activity {
            self.put(place, self.heap[(place - 1) / 2]);
            place = (place - 1) / 2;
        }
        self.put(place, var);
    }

    fn sift_down(&mut self) {
        let (var, activity, mut place) = (self.heap[0], self.at(0), 0);
        while 2 * place + 1 < self.heap.len() {
            let left = 2 * place + 1;
            let child =
                left + usize::from(left + 1 < self.heap.len() && self.at(left + 1) > self.at(left));
            if self.at(child) <= activity {
                break;
            }
            self.put(place, self.heap[child]);
            place = child;
        }
        self.put(place, var);
    }
}
