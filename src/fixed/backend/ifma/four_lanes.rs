//! Products in four lanes, where inversion and key generation spend most of their time.

use super::groups::{Groups, IN_ORDER};
use super::{COLUMN_CAPACITY, Ifma, Instructions};
use crate::fixed::Mask;

impl<I: Instructions, const H: usize> Ifma<I, H> {
    #[inline(always)]
    fn two_groups(&self) -> Groups<I> {
        Groups { cpu: self.cpu, lanes: 4, count: 2 }
    }

    /// The digit of Montgomery's quotient that clears the first group, in both groups.
    #[inline(always)]
    fn quotient_of(&self, lowest: I::Register) -> I::Register {
        let cpu = self.cpu;
        cpu.repeat_lower_half(cpu.add_low(cpu.repeat(&[0]), lowest, self.inverse_register()))
    }

    /// Between steps the state stays below `3m`, with no conditional subtraction.
    #[inline(always)]
    pub(super) fn vector_ladder(&self, state: &mut [u64], addend: &[u64], swaps: &[Mask]) {
        assert_eq!(self.lanes, 4);
        let (cpu, addend) = (self.cpu, Self::registers(addend));
        let mut xy = *Self::registers(state);
        for swap in swaps {
            // Word w comes from word w ^ 2 where its lane is swapped.
            let [p, q] = [0, 1].map(|lane| swap.lane(lane) & 2);
            let source = cpu
                .add(cpu.words(IN_ORDER), cpu.repeat(&[p, q, p.wrapping_neg(), q.wrapping_neg()]));
            for k in 0..H {
                xy[k] = cpu.permute(0xff, source, xy[k]);
            }
            let mut next = [self.product::<2>(&xy, &xy)];
            for k in 0..H {
                next[0][k] = cpu.add(next[0][k], addend[k]);
            }
            let [overflow] = self.two_groups().carry(&mut next);
            debug_assert_eq!(Self::words_of(&[overflow])[4..], [0; 4], "the state is below R");
            [xy] = next;
        }
        self.store_reduced_once(state, &xy);
        let below_twice_modulus = *Self::registers(state);
        self.store_reduced_once(state, &below_twice_modulus);
    }

    /// A single product in four lanes, as primality tests make them.
    #[inline(always)]
    pub(super) fn vector_product(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
        self.store_reduced_once(out, &self.product::<4>(Self::registers(a), Self::registers(b)));
    }

    /// `a·b/R`, with its carries still to be made. The first `LANES` lanes of `b` are repeated.
    #[inline(always)]
    fn product<const LANES: usize>(
        &self,
        a: &[I::Register; H],
        b: &[I::Register; H],
    ) -> [I::Register; H] {
        // A column gets two halves of a product for each digit of a·b, and two for each of q·m.
        debug_assert!(4 * self.digits <= COLUMN_CAPACITY);
        let (cpu, groups, zero) = (self.cpu, self.two_groups(), self.cpu.repeat(&[0]));
        let (m, b) = (Self::registers(&self.modulus), Self::words_of(b).as_chunks::<LANES>().0);

        // A row starts with the low halves of its own products already in the sum. It adds those
        // of the next row, so the next quotient is on its way after the first register.
        let mut digit = cpu.repeat(&b[0]);
        let mut sum = [zero; H];
        for k in 0..H {
            sum[k] = cpu.add_low(zero, a[k], digit);
        }
        let mut next_quotient = self.quotient_of(sum[0]);
        for i in 1..=self.digits {
            let word = if i < H { 8 * i } else { 8 * (i - H) + 4 };
            let next_digit = if i < self.digits { cpu.repeat(&b[word / LANES]) } else { zero };
            let (quotient, mut m_k) = (next_quotient, reload(&m[0]));
            let lowest = cpu.add_low(sum[0], m_k, quotient);
            unrolled!(k < H, {
                let (a_k, is_top) = (reload(&a[k]), k + 1 == H);
                let mut column = if is_top { groups.shift_down(lowest) } else { sum[k + 1] };
                column = cpu.add_low(cpu.add_high(column, a_k, digit), a_k, next_digit);
                column = cpu.add_high(column, m_k, quotient);
                if !is_top {
                    m_k = reload(&m[k + 1]);
                    column = cpu.add_low(column, m_k, quotient);
                }
                if k == 0 {
                    column = cpu.add(column, groups.lowest_carry(lowest));
                    next_quotient = self.quotient_of(column);
                }
                sum[k] = column;
            });
            digit = next_digit;
        }
        sum
    }
}

/// A load that stays where it is written, so that the sum keeps the registers.
#[inline(always)]
fn reload<Register: Copy>(register: &Register) -> Register {
    // SAFETY: a reference is valid for reading.
    unsafe { std::ptr::read_volatile(register) }
}
