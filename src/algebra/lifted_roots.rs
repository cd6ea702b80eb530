//! Roots of a polynomial over the p-adic integers, by Panayi's method.
//!
//! A simple root modulo `p` lifts to exactly one root. A repeated root `r` stands for the disc
//! `r + p·y`, which is searched in the same way, at the cost of some digits.

use rug::Integer;

use super::{Element, Polynomial};

/// The roots `centre + radius·y`, where `f(y) = 0`.
struct Disc {
    centre: Element,
    radius: Element,
    f: Polynomial,
    /// The power of `p` modulo which `f` is right.
    known: Integer,
}

impl Polynomial {
    /// For a polynomial over a [lift](super::Field::lifted): an approximation to each p-adic root
    /// of any polynomial with these digits. `None` if the digits do not settle how many there are.
    pub(crate) fn lifted_roots(&self) -> Option<Vec<Element>> {
        let (lift, field) = (self.field(), self.field().residue_field());
        let p = lift.element(field.characteristic());
        let (centre, radius) = (lift.element(0), lift.element(1));
        let whole = Disc { centre, radius, f: self.clone(), known: lift.characteristic().clone() };
        let (mut roots, mut pending) = (Vec::new(), vec![whole]);

        while let Some(Disc { centre, radius, f, known }) = pending.pop() {
            let content = f.values.iter().fold(known.clone(), |bound, c| lift.content(c, bound));
            if content == known {
                return None;
            }
            let f = Self::from_values(lift, f.values.into_iter().map(|c| c / &content).collect());
            let (residue, known) = (f.carried_to(field), known / content);
            for root in residue.distinct_roots() {
                let y = root.carried_to(lift);
                if residue.derivative().at(&root).is_zero() {
                    pending.push(Disc {
                        centre: &centre + &radius * &y,
                        radius: &radius * &p,
                        f: f.translated(&y).dilated(&p),
                        known: known.clone(),
                    });
                } else {
                    roots.push(&centre + &radius * f.refined(y)?);
                }
            }
        }
        Some(roots)
    }

    /// Newton's iteration, from a simple root modulo `p`.
    fn refined(&self, mut y: Element) -> Option<Element> {
        let derivative = self.derivative();
        loop {
            let value = self.at(&y);
            if value.is_zero() {
                return Some(y);
            }
            y = &y - value.over(&derivative.at(&y))?;
        }
    }
}
