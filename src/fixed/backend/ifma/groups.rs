//! Registers as groups of lanes: moves between the groups, and carries.

use super::{DIGIT_MASK, Instructions};

/// The index of each word of a register.
pub(super) const IN_ORDER: [u64; 8] = [0, 1, 2, 3, 4, 5, 6, 7];

#[derive(Clone, Copy)]
pub(super) struct Groups<I> {
    pub cpu: I,
    pub lanes: usize,
    /// The groups that hold digits. The others stay zero.
    pub count: usize,
}

impl<I: Instructions> Groups<I> {
    #[inline(always)]
    fn each_word(self, word: usize) -> I::Register {
        self.cpu.repeat(&[word as u64])
    }

    /// Copies one group into all.
    #[inline(always)]
    pub fn broadcast(self, a: I::Register, group: usize) -> I::Register {
        let cpu = self.cpu;
        let lane = cpu.and(cpu.words(IN_ORDER), self.each_word(self.lanes - 1));
        cpu.permute(0xff, cpu.add(lane, self.each_word(group * self.lanes)), a)
    }

    /// Drops the first group.
    #[inline(always)]
    pub fn shift_down(self, a: I::Register) -> I::Register {
        let source = self.cpu.add(self.cpu.words(IN_ORDER), self.each_word(self.lanes));
        self.cpu.permute(0xff >> self.lanes, source, a)
    }

    /// Drops the last group.
    #[inline(always)]
    pub fn shift_up(self, a: I::Register) -> I::Register {
        let source = self.cpu.sub(self.cpu.words(IN_ORDER), self.each_word(self.lanes));
        let kept = (1u32 << (self.count * self.lanes)) - (1 << self.lanes);
        self.cpu.permute(kept as u8, source, a)
    }

    /// The carry out of the first group, with zero in the others.
    #[inline(always)]
    pub fn lowest_carry(self, a: I::Register) -> I::Register {
        self.cpu.carry_of_some(!(0xff << self.lanes), a)
    }

    /// Carries signed words into digits, in two's complement. Each pass settles one more group.
    /// Returns what each number carries out of its last group, in that group.
    #[inline(always)]
    pub fn carry<const H: usize, const N: usize>(
        self,
        numbers: &mut [[I::Register; H]; N],
    ) -> [I::Register; N] {
        let (cpu, digit_mask) = (self.cpu, self.cpu.repeat(&[DIGIT_MASK]));
        let (mut carries, mut overflows) = ([self.each_word(0); N], [self.each_word(0); N]);
        for _ in 0..self.count {
            for i in 0..N {
                for k in 0..H {
                    let sum = cpu.add(numbers[i][k], carries[i]);
                    (numbers[i][k], carries[i]) = (cpu.and(sum, digit_mask), cpu.carry_of(sum));
                }
                overflows[i] = cpu.add(overflows[i], carries[i]);
                carries[i] = self.shift_up(carries[i]);
            }
        }
        overflows
    }
}
