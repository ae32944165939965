//! Spelled elements put together as a person would write them.

/// Whether `spelled` has a `+` or a binary `-` outside all brackets.
pub(crate) fn is_sum(spelled: &str) -> bool {
    let mut depth = 0;
    spelled.char_indices().any(|(at, c)| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth == 0 && at > 0 && matches!(c, '+' | '-')
    })
}

/// The sum of `coefficient * monomial` over the terms, such as `x1 - 1/2*x3 + (a + b)*x4`.
///
/// Zero terms and unit coefficients are left out. An empty monomial marks the constant term.
pub(crate) fn linear_combination(terms: impl IntoIterator<Item = (String, String)>) -> String {
    let mut sum = String::new();
    for (coefficient, monomial) in terms {
        let term = match coefficient.as_str() {
            "0" => continue,
            _ if monomial.is_empty() => coefficient,
            "1" => monomial,
            "-1" => format!("-{monomial}"),
            _ if is_sum(&coefficient) => format!("({coefficient})*{monomial}"),
            _ => format!("{coefficient}*{monomial}"),
        };
        match term.strip_prefix('-') {
            _ if sum.is_empty() => sum = term,
            Some(magnitude) => sum.extend([" - ", magnitude]),
            None => sum.extend([" + ", &term]),
        }
    }
    if sum.is_empty() { "0".into() } else { sum }
}
