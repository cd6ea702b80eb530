//! `functions`.

use isotrap::{Error, FunctionGenerator, Method, limits};
use pyo3::prelude::*;

use crate::errors::raise;
use crate::function::PermutationFunction;
use crate::{arguments, elements, field, integers, work};

/// A list of functions of a prime degree, from 5 to 499, that permute a field.
///
/// The field is a Field, or what Field() takes, with its modulus. Without a curve, the list has
/// `count` random functions, and a seed gives those that the command's --seed gives. NoFunction is
/// raised if the field has none.
///
/// With a curve, the list has all the functions of that curve, and may be empty. The curve is
/// (a, b) for y^2 = x^3 + a*x + b, five a-invariants, or a str such as PARI or Sage prints.
///
/// The method is "fast", or "paper" for the paper's Algorithms 1 and 2, which stop at degree 127.
#[pyfunction]
#[pyo3(
    signature = (field, degree, *, count = 1, curve = None, modulus = None, method = Method::Fast, seed = None),
    text_signature = "(field, degree, *, count=1, curve=None, modulus=None, method='fast', seed=None)"
)]
pub fn functions(
    field: &Bound<'_, PyAny>,
    #[pyo3(from_py_with = integers::small)] degree: u32,
    #[pyo3(from_py_with = integers::small)] count: u32,
    curve: Option<&Bound<'_, PyAny>>,
    modulus: Option<&Bound<'_, PyAny>>,
    #[pyo3(from_py_with = arguments::method)] method: Method,
    seed: Option<&Bound<'_, PyAny>>,
) -> PyResult<Vec<PermutationFunction>> {
    let (py, mut rng) = (field.py(), arguments::generator(seed)?);
    let description = field::describe(field, modulus)?;
    // Setting up a large extension takes a while, so a bad degree is refused first.
    FunctionGenerator::new(description.prime_field(), degree).map_err(raise)?;
    if method == Method::Paper && !limits::DEGREES.contains(&degree) {
        return Err(raise(Error::UnsupportedDegree(degree)));
    }
    let generator = work::run(py, || FunctionGenerator::new(description.field()?, degree))?;
    let generator = generator.with_method(method);

    let curve = curve.map(|curve| elements::curve(&description, curve)).transpose()?;
    let found = work::run(py, || match curve {
        Some(curve) => generator.functions_of(&curve),
        None => (0..count).map(|_| generator.generate(&mut rng)).collect(),
    })?;
    Ok(found.into_iter().map(PermutationFunction).collect())
}
