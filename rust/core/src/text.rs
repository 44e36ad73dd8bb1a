//! The inner loop of reading `.tim` files, which hold a million numbers or more.

/// Parses whitespace-separated integers. Also returns the offset of the first token that is not
/// a 32-bit integer, if there is one; parsing stops there.
pub fn parse_integers(text: &[u8]) -> (Vec<i32>, Option<usize>) {
    let mut numbers = Vec::with_capacity(text.len() / 2 + 1);
    let mut rest = text;
    loop {
        rest = match rest {
            [] => return (numbers, None),
            [digit @ b'0'..=b'9', b'\n' | b'\r' | b' ', after @ ..] => {
                numbers.push(i32::from(digit - b'0'));
                after
            }
            [space, after @ ..] if space.is_ascii_whitespace() => after,
            _ => {
                let end = rest.iter().position(u8::is_ascii_whitespace).unwrap_or(rest.len());
                match str::from_utf8(&rest[..end]).ok().and_then(|token| token.parse().ok()) {
                    Some(number) => numbers.push(number),
                    None => return (numbers, Some(text.len() - rest.len())),
                }
                &rest[end..]
            }
        };
    }
}

#[cfg(test)]
mod tests {
    use super::parse_integers;

    #[test]
    fn reads_any_spacing() {
        assert_eq!(parse_integers(b" 1\r\n-1\t\n\n400 0"), (vec![1, -1, 400, 0], None));
    }

    #[test]
    fn stops_at_the_first_bad_token() {
        assert_eq!(parse_integers(b"1 2x 3"), (vec![1], Some(2)));
        assert_eq!(parse_integers(b"7\n99999999999"), (vec![7], Some(2)));
    }
}
