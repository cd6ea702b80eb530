//! Lattice reduction, enough for a small basis with huge entries.

use isotrap::rug::Integer;

/// So many leading bits are reduced at a time, which leaves room for sums in an `i128`.
const WINDOW: u32 = 100;

/// Ever shorter bases of the lattice that the rows of a lower triangular matrix span.
pub fn shorter_bases(mut basis: Vec<Vec<Integer>>) -> impl Iterator<Item = Vec<Vec<Integer>>> {
    // Leading bits cannot reduce a long row by a far shorter one. So the first rows wait until the
    // others have come down to them, and meanwhile reduce those exactly, by their diagonal.
    let mut waiting = basis.len() - 1;
    std::iter::repeat_with(move || {
        for j in (0..waiting).rev() {
            let (upper, lower) = basis.split_at_mut(j + 1);
            for row in lower {
                let quotient = Integer::from(&row[j] / &upper[j][j]);
                row.iter_mut()
                    .zip(&upper[j])
                    .for_each(|(entry, other)| *entry -= &quotient * other);
            }
        }
        while waiting > 0
            && bits(&basis[waiting - 1..waiting]) + WINDOW / 2 > bits(&basis[waiting..])
        {
            waiting -= 1;
        }
        let shorter = shorten(&basis[waiting..]);
        basis.splice(waiting.., shorter);
        basis.clone()
    })
}

/// The size of the largest entry.
fn bits(rows: &[Vec<Integer>]) -> u32 {
    rows.iter().flatten().map(Integer::significant_bits).fold(0, u32::max)
}

/// Does to the rows what LLL does to their leading bits, as Lehmer does for Euclid's algorithm.
fn shorten(basis: &[Vec<Integer>]) -> Vec<Vec<Integer>> {
    let shift = bits(basis).saturating_sub(WINDOW);
    let leading = |entry: &Integer| Integer::from(entry >> shift).to_i128_wrapping();
    // An identity matrix beside the leading bits records the row operations.
    let mut rows = Vec::from_iter(basis.iter().enumerate().map(|(i, row)| {
        Vec::from_iter((0..basis.len()).map(|j| i128::from(i == j)).chain(row.iter().map(leading)))
    }));
    lll(&mut rows);
    let combine = |factors: &Vec<i128>| {
        let terms = |j: usize| basis.iter().zip(factors).map(move |(row, &c)| row[j].clone() * c);
        (0..basis[0].len()).map(|j| terms(j).sum()).collect()
    };
    rows.iter().map(combine).collect()
}

/// The algorithm of Lenstra, Lenstra and Lovász, on exact rows with floating-point projections.
fn lll(rows: &mut [Vec<i128>]) {
    // The Gram–Schmidt vectors of the rows that are reduced so far, with their squared lengths.
    let mut orthogonal: Vec<(Vec<f64>, f64)> = Vec::new();
    while orthogonal.len() < rows.len() {
        let k = orthogonal.len();
        let (reduced, [row, ..]) = rows.split_at_mut(k) else { break };
        let mut rest = size_reduce(row, reduced, &orthogonal);
        let mut mu = 0.0;
        for (direction, length) in &orthogonal {
            mu = dot(&rest, direction) / length;
            rest.iter_mut().zip(direction).for_each(|(entry, other)| *entry -= mu * other);
        }
        // Lovász's condition.
        let length = dot(&rest, &rest);
        match orthogonal.pop_if(|(_, previous)| length < (0.75 - mu * mu) * *previous) {
            Some(_) => rows.swap(k - 1, k),
            None => orthogonal.push((rest, length)),
        }
    }
}

/// Subtracts multiples of the earlier rows, and returns the result in floating point. One pass is
/// only good to 53 bits, so passes repeat while they gain much.
fn size_reduce(
    row: &mut [i128],
    earlier: &[Vec<i128>],
    orthogonal: &[(Vec<f64>, f64)],
) -> Vec<f64> {
    let float = |row: &[i128]| Vec::from_iter(row.iter().map(|&entry| entry as f64));
    let mut approximation = float(row);
    loop {
        let before = dot(&approximation, &approximation);
        for (other, (direction, length)) in earlier.iter().zip(orthogonal).rev() {
            let factor = (dot(&approximation, direction) / length).round() as i128;
            if factor != 0 {
                row.iter_mut().zip(other).for_each(|(entry, other)| *entry -= factor * other);
                approximation = float(row);
            }
        }
        if dot(&approximation, &approximation) > before / 1024.0 {
            return approximation;
        }
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
