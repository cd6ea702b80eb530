//! The README's chart: a bar for each time, relative to OpenSSL's.

pub struct Bar {
    pub label: String,
    pub ratio: f64,
    pub note: String,
}

const WIDTH: f64 = 760.0;
const LEFT: f64 = 170.0;
const TOP: f64 = 64.0;
const PITCH: f64 = 22.0;
const LONGEST: f64 = 330.0;
/// Between groups of three sizes.
const GAP: f64 = 10.0;

pub fn svg(title: &str, bars: &[Bar]) -> String {
    let scale = LONGEST / bars.iter().fold(1.0, |most, bar| bar.ratio.max(most));
    let top_of = |index: usize| TOP + index as f64 * PITCH + (index / 3) as f64 * GAP;
    let (bottom, parity) = (top_of(bars.len()) - GAP, LEFT + scale);
    let height = bottom + 12.0;
    let mut svg = format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height}" width="{WIDTH}" font-family="sans-serif" font-size="13" fill="#222">
<rect width="100%" height="100%" fill="#fff"/>
<text x="16" y="26" font-size="15" font-weight="bold">{title}</text>
<text x="{parity:.1}" y="52" text-anchor="middle">OpenSSL RSA = 1</text>
"##
    );
    for (index, Bar { label, ratio, note }) in bars.iter().enumerate() {
        let (top, baseline) = (top_of(index), top_of(index) + 13.0);
        let colour = if *ratio <= 1.0 { "#2b7bba" } else { "#e08a2e" };
        svg += &format!(
            r##"<text x="{}" y="{baseline}" text-anchor="end">{label}</text>
<rect x="{LEFT}" y="{top}" width="{:.1}" height="17" fill="{colour}"/>
<text x="{}" y="{baseline}"><tspan font-weight="bold">{ratio:.2}×</tspan><tspan dx="8" fill="#666">{note}</tspan></text>
"##,
            LEFT - 10.0,
            ratio * scale,
            LEFT + LONGEST + 12.0,
        );
    }
    svg + &format!(
        "<path d=\"M{parity:.1} 58V{bottom}\" stroke=\"#222\" stroke-dasharray=\"4 3\"/>\n</svg>\n"
    )
}
