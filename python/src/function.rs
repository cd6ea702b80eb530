//! `PermutationFunction`.

use isotrap::Isogeny;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::elements::{self, curve_to_python, element_to_python, polynomial_to_python};
use crate::errors::InvalidArgument;
use crate::field::{self, Field};
use crate::{integers, work};

/// A rational function u = r/s that permutes a finite field. Call it to evaluate it.
///
/// functions() finds them. The constructor makes the one with a given curve and kernel polynomial,
/// and raises NotAPermutation if that polynomial has a root in the field.
///
/// Polynomials are lists of elements, with the lowest degree first. Nothing here is constant-time.
#[pyclass(module = "isotrap", frozen, eq, hash)]
#[derive(Debug, PartialEq, Hash)]
pub struct PermutationFunction(pub isotrap::PermutationFunction);

#[pymethods]
impl PermutationFunction {
    #[new]
    fn new(
        field: &Bound<'_, PyAny>,
        curve: &Bound<'_, PyAny>,
        kernel: &Bound<'_, PyAny>,
    ) -> PyResult<Self> {
        let (py, description) = (field.py(), field::describe(field, None)?);
        let field = work::run(py, || description.field())?;
        let (curve, kernel) =
            (elements::curve(&description, curve)?, elements::kernel(field, kernel)?);
        work::run(py, || isotrap::PermutationFunction::new(Isogeny::new(&curve, &kernel)?))
            .map(Self)
    }

    fn __call__<'py>(&self, x: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        self.evaluate(x)
    }

    /// u(x), for an element that is given as an integer, a str or its coordinates.
    fn evaluate<'py>(&self, x: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let (py, x) = (x.py(), elements::element(self.0.isogeny().field(), x)?);
        element_to_python(py, &work::run(py, || self.0.evaluate(&x))?)
    }

    /// The x with u(x) = y.
    fn invert<'py>(&self, y: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let (py, y) = (y.py(), elements::element(self.0.isogeny().field(), y)?);
        element_to_python(py, &work::run(py, || self.0.invert(&y))?)
    }

    /// Whether u also permutes the extension of this degree of its field.
    fn permutes_extension(
        &self,
        py: Python<'_>,
        #[pyo3(from_py_with = integers::small)] degree: u32,
    ) -> PyResult<bool> {
        if degree == 0 {
            return Err(InvalidArgument::new_err("the degree of an extension is at least 1"));
        }
        work::run(py, || Ok(self.0.permutes_extension(degree as usize)))
    }

    /// The field that u permutes.
    #[getter]
    fn field(&self) -> Field {
        Field(self.0.isogeny().field().clone())
    }

    /// The degree of the isogeny, which is that of r.
    #[getter]
    fn degree(&self) -> u32 {
        self.0.isogeny().degree()
    }

    /// (a, b) of the curve y^2 = x^3 + a*x + b that the isogeny starts at.
    #[getter]
    fn curve<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        curve_to_python(py, self.0.isogeny().domain())
    }

    /// (A, B) of the curve that the isogeny ends at.
    #[getter]
    fn codomain<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        curve_to_python(py, self.0.isogeny().codomain())
    }

    /// The kernel polynomial h, which is monic.
    #[getter]
    fn kernel<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        polynomial_to_python(py, self.0.isogeny().kernel())
    }

    /// r, which is monic.
    #[getter]
    fn numerator<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        polynomial_to_python(py, self.0.isogeny().numerator())
    }

    /// s, the square of the kernel polynomial.
    #[getter]
    fn denominator<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        polynomial_to_python(py, self.0.isogeny().denominator())
    }

    /// The common degree of the irreducible factors of the kernel polynomial.
    #[getter]
    fn kernel_factor_degree(&self, py: Python<'_>) -> PyResult<usize> {
        work::run(py, || Ok(self.0.kernel_factor_degree()))
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }

    fn __repr__(&self) -> String {
        let isogeny = self.0.isogeny();
        let (field, curve, kernel) = (isogeny.field(), isogeny.domain(), isogeny.kernel());
        format!("isotrap.PermutationFunction('{field}', curve='{curve}', kernel='{kernel}')")
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        (py.get_type::<Self>(), (self.field(), self.curve(py)?, self.kernel(py)?)).into_pyobject(py)
    }
}
