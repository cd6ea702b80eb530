//! Operators for owned and borrowed operands alike, so that formulas read as written.

/// Defines `&left op &right` by the given body, and the three owned forms through it. With no
/// output type, the output is `left` and the operands must have one field.
macro_rules! binary_operator {
    ($trait:ident $method:ident, |$a:ident: $left:ty, $b:ident: $right:ty| -> $output:ty $body:block) => {
        impl std::ops::$trait<&$right> for &$left {
            type Output = $output;
            fn $method(self, $b: &$right) -> $output {
                let $a = self;
                $body
            }
        }
        impl std::ops::$trait<$right> for &$left {
            type Output = $output;
            fn $method(self, other: $right) -> $output {
                self.$method(&other)
            }
        }
        impl std::ops::$trait<&$right> for $left {
            type Output = $output;
            fn $method(self, other: &$right) -> $output {
                (&self).$method(other)
            }
        }
        impl std::ops::$trait<$right> for $left {
            type Output = $output;
            fn $method(self, other: $right) -> $output {
                (&self).$method(&other)
            }
        }
    };
    ($trait:ident $method:ident, |$a:ident: $left:ty, $b:ident: $right:ty| $body:expr) => {
        binary_operator!($trait $method, |$a: $left, $b: $right| -> $left {
            assert!($a.field() == $b.field(), "operands of different fields");
            $body
        });
    };
}

/// Defines `x op 3` and `3 op x`, for a type whose method `constant` takes an integer into it.
macro_rules! integer_operator {
    ($trait:ident $method:ident, $type:ty => $output:ty) => {
        integer_operator!(@ $trait $method, $output: $type, &$type);
    };
    (@ $trait:ident $method:ident, $output:ty: $($operand:ty),*) => {$(
        impl std::ops::$trait<i64> for $operand {
            type Output = $output;
            fn $method(self, integer: i64) -> $output {
                let constant = self.constant(integer);
                self.$method(constant)
            }
        }
        impl std::ops::$trait<$operand> for i64 {
            type Output = $output;
            fn $method(self, operand: $operand) -> $output {
                operand.constant(self).$method(operand)
            }
        }
    )*};
}

/// Defines `+`, `-` and `*` with an integer on either side, and `-x`.
macro_rules! integer_operands {
    ($type:ty) => {
        integer_operator!(Add add, $type => $type);
        integer_operator!(Sub sub, $type => $type);
        integer_operator!(Mul mul, $type => $type);
        impl std::ops::Neg for &$type {
            type Output = $type;
            fn neg(self) -> $type {
                0 - self
            }
        }
        impl std::ops::Neg for $type {
            type Output = $type;
            fn neg(self) -> $type {
                -&self
            }
        }
    };
}

/// Defines `c op f` for a constant `c` and a polynomial `f`.
macro_rules! constant_on_the_left {
    ($constant:ty, $polynomial:ty) => {
        binary_operator!(Add add, |c: $constant, f: $polynomial| -> $polynomial { f + c });
        binary_operator!(Sub sub, |c: $constant, f: $polynomial| -> $polynomial {
            <$polynomial>::from(c.clone()) - f
        });
        binary_operator!(Mul mul, |c: $constant, f: $polynomial| -> $polynomial { f * c });
    };
}
