//! Operators for owned and borrowed operands alike, so that formulas read as written.

/// Defines `&left op &right` by the given body, and the three owned forms through it.
macro_rules! binary_operator {
    ($trait:ident $method:ident, |$a:ident: $left:ty, $b:ident: $right:ty| $body:expr) => {
        impl std::ops::$trait<&$right> for &$left {
            type Output = $left;
            fn $method(self, $b: &$right) -> $left {
                let $a = self;
                assert!($a.field() == $b.field(), "operands of different fields");
                $body
            }
        }
        impl std::ops::$trait<$right> for &$left {
            type Output = $left;
            fn $method(self, other: $right) -> $left {
                self.$method(&other)
            }
        }
        impl std::ops::$trait<&$right> for $left {
            type Output = $left;
            fn $method(self, other: &$right) -> $left {
                (&self).$method(other)
            }
        }
        impl std::ops::$trait<$right> for $left {
            type Output = $left;
            fn $method(self, other: $right) -> $left {
                (&self).$method(&other)
            }
        }
    };
}

/// Defines `3 * x` and `-x` for a type that can be multiplied by a field element.
macro_rules! integer_multiples {
    ($output:ty: $($operand:ty),*) => {$(
        impl std::ops::Mul<$operand> for i64 {
            type Output = $output;
            fn mul(self, operand: $operand) -> $output {
                let factor = operand.field().element(self);
                operand * factor
            }
        }
        impl std::ops::Neg for $operand {
            type Output = $output;
            fn neg(self) -> $output {
                -1 * self
            }
        }
    )*};
}
