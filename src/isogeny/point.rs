//! Points and the group law.

use super::Curve;
use crate::algebra::Element;
use crate::{Error, Result};

/// A point of a [`Curve`], with coordinates in its field.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Point(pub(super) Option<(Element, Element)>);

impl Point {
    /// The point at infinity, which every curve has.
    pub const INFINITY: Self = Self(None);

    /// `(x, y)`, or `None` at infinity.
    pub fn coordinates(&self) -> Option<(&Element, &Element)> {
        self.0.as_ref().map(|(x, y)| (x, y))
    }
}

impl Curve {
    /// The point `(x, y)`.
    ///
    /// # Errors
    ///
    /// If it is not on the curve.
    pub fn point(&self, x: Element, y: Element) -> Result<Point> {
        let point = Point(Some((x, y)));
        self.require_point(&point).map(|()| point)
    }

    /// The sum of two points, in variable time.
    ///
    /// # Errors
    ///
    /// If either is not on the curve.
    pub fn add(&self, p: &Point, q: &Point) -> Result<Point> {
        self.require_point(p)?;
        self.require_point(q)?;
        Ok(match (p.coordinates(), q.coordinates()) {
            (None, _) => q.clone(),
            (_, None) => p.clone(),
            (Some(p), Some(q)) => Point(self.chord(p, q).map(|(_, sum)| sum)),
        })
    }

    /// The slope of the line through two points, and their sum. `None` if the line is vertical.
    pub(super) fn chord(
        &self,
        (x1, y1): (&Element, &Element),
        (x2, y2): (&Element, &Element),
    ) -> Option<(Element, (Element, Element))> {
        let slope = match x1 == x2 {
            true => (3 * x1.square() + self.a()).over(&(y1 + y2))?,
            false => (y2 - y1).over(&(x2 - x1))?,
        };
        let x3 = slope.square() - x1 - x2;
        let y3 = &slope * (x1 - &x3) - y1;
        Some((slope, (x3, y3)))
    }

    pub(super) fn require_point(&self, point: &Point) -> Result<()> {
        let Some((x, y)) = point.coordinates() else { return Ok(()) };
        self.field().require_same(y.field())?;
        (self.cubic().evaluate(x)? == y.square()).then_some(()).ok_or(Error::NotOnCurve)
    }
}
