//! Printing functions, each as soon as it is found.

use isotrap::{Curve, Field, PermutationFunction, Polynomial};
use serde::Serialize;

use super::args::FunctionFormat;
use crate::commands::strings;
use crate::failure::{Failure, Outcome};
use crate::output;
use crate::terminal::Spinner;

/// Nothing is printed before the first function or the end, so a failed search prints nothing.
pub struct Listing<'a> {
    field: &'a Field,
    degree: u32,
    format: FunctionFormat,
    is_empty: bool,
}

impl<'a> Listing<'a> {
    pub fn new(field: &'a Field, degree: u32, format: FunctionFormat) -> Self {
        Self { field, degree, format, is_empty: true }
    }

    pub fn add(&mut self, function: &PermutationFunction) -> Outcome {
        let before = match (std::mem::take(&mut self.is_empty), self.format) {
            (true, _) => self.opening(),
            (false, FunctionFormat::Json) => ",".to_owned(),
            (false, _) => String::new(),
        };
        let spinner = Spinner::start("describing the function");
        let entry = match self.format {
            FunctionFormat::Text => text(function),
            FunctionFormat::Json => json(function).map_err(Failure::bad)?,
            FunctionFormat::Gp => gp(function),
            FunctionFormat::Sage => python_powers(&sage(function)),
        };
        drop(spinner);
        output::print(format!("{before}\n{entry}"))
    }

    pub fn finish(self) -> Outcome {
        output::print(match (self.is_empty, self.format) {
            (true, FunctionFormat::Json) => "[]\n".to_owned(),
            (false, FunctionFormat::Json) => "\n]\n".to_owned(),
            (true, FunctionFormat::Gp | FunctionFormat::Sage) => self.opening(),
            _ => String::new(),
        })
    }

    fn opening(&self) -> String {
        let (field, l, p) = (self.field, self.degree, self.field.characteristic());
        match self.format {
            FunctionFormat::Text => format!("field      {field}\ndegree     {l}\n"),
            FunctionFormat::Json => "[".to_owned(),
            FunctionFormat::Gp => {
                let one = match modulus(field) {
                    Some(modulus) => {
                        format!("t = 't;\nt = ffgen(Mod(1, p)*({modulus}), 't);\none = t^0;")
                    }
                    None => "one = Mod(1, p);".to_owned(),
                };
                format!("p = {p};\nl = {l};\nx = 'x;\n{one}\nfunctions = [];\n")
            }
            FunctionFormat::Sage => {
                let f =
                    match field.modulus().map(|modulus| strings(modulus.coefficients()).join(", "))
                    {
                        Some(list) => format!(
                            "F = GF(p**{}, 't', modulus=[{list}], proof=False)\nt = F.gen()",
                            field.extension_degree()
                        ),
                        None => "F = GF(p, proof=False)".to_owned(),
                    };
                format!(
                    "p = {p}\nl = {l}\n{f}\nR = PolynomialRing(F, 'x')\nx = R.gen()\nfunctions = []\n"
                )
            }
        }
    }
}

fn modulus(field: &Field) -> Option<String> {
    field.modulus().map(|modulus| modulus.to_string_in("t"))
}

fn coefficients(curve: &Curve) -> [String; 2] {
    [curve.a(), curve.b()].map(ToString::to_string)
}

fn text(function: &PermutationFunction) -> String {
    let isogeny = function.isogeny();
    format!(
        "curve      {}\ncodomain   {}\nkernel     h = {}\nnumerator  r = {}\n\
         r/h^2 permutes the field, and each extension whose degree is not a multiple of {}\n",
        isogeny.domain(),
        isogeny.codomain(),
        isogeny.kernel(),
        isogeny.numerator(),
        function.kernel_factor_degree(),
    )
}

fn json(function: &PermutationFunction) -> serde_json::Result<String> {
    #[derive(Serialize)]
    struct Entry {
        p: String,
        extension_degree: usize,
        modulus: Option<String>,
        degree: u32,
        curve: [String; 2],
        codomain: [String; 2],
        kernel: Vec<String>,
        numerator: Vec<String>,
        denominator: Vec<String>,
        kernel_factor_degree: usize,
    }

    let (isogeny, list) = (function.isogeny(), |f: &Polynomial| strings(f.coefficients()));
    serde_json::to_string(&Entry {
        p: isogeny.field().characteristic().to_string(),
        extension_degree: isogeny.field().extension_degree(),
        modulus: modulus(isogeny.field()),
        degree: isogeny.degree(),
        curve: coefficients(isogeny.domain()),
        codomain: coefficients(isogeny.codomain()),
        kernel: list(isogeny.kernel()),
        numerator: list(isogeny.numerator()),
        denominator: list(isogeny.denominator()),
        kernel_factor_degree: function.kernel_factor_degree(),
    })
}

fn gp(function: &PermutationFunction) -> String {
    let isogeny = function.isogeny();
    format!(
        "[a, b] = one*[{}];\n[A, B] = one*[{}];\nh = one*({});\nr = one*({});\ns = h^2;\nu = r/s;\n\
         functions = concat(functions, [u]);\n",
        coefficients(isogeny.domain()).join(", "),
        coefficients(isogeny.codomain()).join(", "),
        isogeny.kernel(),
        isogeny.numerator(),
    )
}

fn sage(function: &PermutationFunction) -> String {
    let isogeny = function.isogeny();
    format!(
        "a, b = F({})\nA, B = F({})\nh = {}\nr = {}\ns = h^2\nu = r/s\nfunctions.append(u)\n",
        coefficients(isogeny.domain()).join("), F("),
        coefficients(isogeny.codomain()).join("), F("),
        isogeny.kernel(),
        isogeny.numerator(),
    )
}

/// `**` is a power with or without Sage's preparser, and `^` only with it.
fn python_powers(text: &str) -> String {
    text.replace('^', "**")
}
