//! Sums and dot products, for any number of lanes.

use super::groups::Groups;
use super::{COLUMN_CAPACITY, DIGIT_MASK, Ifma, Instructions};
use crate::fixed::Mask;
use crate::fixed::backend::{Factors, max_products};

impl<I: Instructions, const H: usize> Ifma<I, H> {
    #[inline(always)]
    fn groups(&self) -> Groups<I> {
        Groups { cpu: self.cpu, lanes: self.lanes, count: self.digits.div_ceil(H) }
    }

    /// Stores `a − m` if that is not negative, and otherwise `a`. Its carries are still to be made.
    pub(super) fn store_reduced_once(&self, out: &mut [u64], a: &[I::Register; H]) {
        self.cpu.enable(
            #[inline(always)]
            || {
                let (cpu, groups, m) = (self.cpu, self.groups(), Self::registers(&self.modulus));
                let mut both = [*a; 2];
                for k in 0..H {
                    both[1][k] = cpu.sub(a[k], m[k]);
                }
                // A negative difference carries out −1, which is a mask.
                let [_, overflow] = groups.carry(&mut both);
                let is_negative = groups.broadcast(overflow, groups.count - 1);
                let out = Self::registers_mut(out);
                for k in 0..H {
                    out[k] = cpu.select(is_negative, both[0][k], both[1][k]);
                }
            },
        );
    }

    #[inline(always)]
    pub(super) fn vector_add(&self, a: &mut [u64], b: &[u64]) {
        let (mut sum, b) = (*Self::registers(a), Self::registers(b));
        for k in 0..H {
            sum[k] = self.cpu.add(sum[k], b[k]);
        }
        self.store_reduced_once(a, &sum);
    }

    #[inline(always)]
    pub(super) fn vector_sub(&self, a: &mut [u64], b: &[u64]) {
        let (mut sum, b, m) =
            (*Self::registers(a), Self::registers(b), Self::registers(&self.modulus));
        for k in 0..H {
            sum[k] = self.cpu.add(sum[k], self.cpu.sub(m[k], b[k]));
        }
        self.store_reduced_once(a, &sum);
    }

    #[inline(always)]
    pub(super) fn vector_assign_where(&self, mask: Mask, a: &mut [u64], b: &[u64]) {
        let chosen =
            self.cpu.repeat::<4>(&std::array::from_fn(|word| mask.lane(word & (self.lanes - 1))));
        let (a, b) = (Self::registers_mut(a), Self::registers(b));
        for k in 0..H {
            a[k] = self.cpu.select(chosen, b[k], a[k]);
        }
    }

    /// One row for each digit `i`: `sum = (sum + Σ a·b[i] + quotient·m) / 2⁵²`.
    #[inline(always)]
    pub(super) fn vector_dot(&self, out: &mut [u64], factors: &[Factors<'_>]) {
        let (cpu, groups, zero) = (self.cpu, self.groups(), self.cpu.repeat(&[0]));
        let (m, inverse) = (Self::registers(&self.modulus), self.inverse_register());
        let products: usize = factors.iter().map(|(a, _)| a.len() / (8 * H)).sum();
        assert!(products <= max_products(self.lanes));
        // Each row adds two halves of each product to a column, and two more for the reduction.
        let halves_in_a_row = 2 * (products + 1);
        let must_carry_each_row = halves_in_a_row * self.digits > COLUMN_CAPACITY;
        debug_assert!(2 * halves_in_a_row <= COLUMN_CAPACITY);
        let mut sum = [zero; H];
        for i in 0..self.digits {
            // Apart from the sum, so that these products need not wait for the last quotient.
            let (mut low, mut high) = ([zero; H], [zero; H]);
            for (a, b) in factors {
                for (a, b) in Self::elements(a).iter().zip(Self::elements(b)) {
                    let digit = groups.broadcast(b[i % H], i / H);
                    for k in 0..H {
                        low[k] = cpu.add_low(low[k], a[k], digit);
                        high[k] = cpu.add_high(high[k], a[k], digit);
                    }
                }
            }
            for k in 0..H {
                low[k] = cpu.add(low[k], sum[k]);
            }
            if must_carry_each_row {
                for k in 0..H {
                    high[k] = cpu.add(high[k], cpu.carry_of(low[k]));
                    low[k] = cpu.and(low[k], cpu.repeat(&[DIGIT_MASK]));
                }
            }
            let quotient = groups.broadcast(cpu.add_low(zero, low[0], inverse), 0);
            let lowest = cpu.add_low(low[0], m[0], quotient);
            for k in 0..H {
                let above = match k + 1 < H {
                    true => cpu.add_low(low[k + 1], m[k + 1], quotient),
                    false => groups.shift_down(lowest),
                };
                sum[k] = cpu.add(above, cpu.add_high(high[k], m[k], quotient));
            }
            sum[0] = cpu.add(sum[0], groups.lowest_carry(lowest));
        }
        // The copy lets the sum stay in registers until here.
        self.store_reduced_once(out, &{ sum });
    }
}
