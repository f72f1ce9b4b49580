//! From the text of an expression to its tree. Nothing here knows what a name means.

use std::ops::Range;
use winnow::Parser;
use winnow::ascii::{digit0, digit1, multispace0};
use winnow::combinator::{alt, delimited, opt, peek, separated, separated_foldl1};
use winnow::error::{ErrMode, ParserError};
use winnow::stream::{LocatingSlice, Location, Stateful};
use winnow::token::{any, one_of, take_while};

/// The most brackets and signs that may be open at once, and the most levels of a tree. Both bound a recursion.
const DEEPEST_NESTING: usize = 32;
const DEEPEST_TREE: usize = 200;
/// The operators between two values, from the loosest to the tightest. A power is tighter than a sign, and comes later.
const OPERATORS: [&[&str]; 5] = [&["||"], &["&&"], COMPARISONS, &["+", "-"], &["*", "/"]];
pub const COMPARISONS: &[&str] = &["<", "<=", ">", ">=", "==", "!="];
const OTHER_SPELLINGS: [(&str, &str); 4] = [("and", "&&"), ("or", "||"), ("not", "!"), ("**", "^")];

/// What is wrong with an expression, and at which of its bytes.
#[derive(Debug)]
pub struct Mistake {
    pub place: Range<usize>,
    pub what: String,
    pub cure: String,
}

impl Mistake {
    pub fn new(place: &Range<usize>, what: impl Into<String>, cure: impl Into<String>) -> Self {
        Self { place: place.clone(), what: what.into(), cure: cure.into() }
    }
}

#[derive(Clone)]
pub struct Token {
    pub text: String,
    pub place: Range<usize>,
}

pub struct Node {
    /// A number, a name, a function or an operator.
    pub head: Token,
    /// `None` for a number or a name.
    pub arguments: Option<Vec<Node>>,
    /// That of the whole.
    pub place: Range<usize>,
    depth: usize,
}

impl Node {
    fn new(head: Token, arguments: Option<Vec<Self>>) -> Self {
        let inner = || arguments.iter().flatten();
        let start = inner().map(|node| node.place.start).fold(head.place.start, usize::min);
        let end = inner().map(|node| node.place.end).fold(head.place.end, usize::max);
        let depth = 1 + inner().map(|node| node.depth).max().unwrap_or(0);
        Self { head, arguments, place: start..end, depth }
    }

    pub fn children(&self) -> &[Self] {
        self.arguments.as_deref().unwrap_or_default()
    }

    /// If it is a plain one.
    pub fn number(&self) -> Option<f64> {
        self.head.text.parse().ok().filter(|_| is_number(&self.head.text))
    }

    /// Those of all its nodes.
    pub fn heads(&self) -> Vec<&str> {
        self.children().iter().flat_map(Self::heads).chain([self.head.text.as_str()]).collect()
    }
}

/// Its state is the depth of nesting.
type Input<'a> = Stateful<LocatingSlice<&'a str>, usize>;
type Parsed<T> = Result<T, ErrMode<Mistake>>;

/// For a parser that does not apply, so that another is tried. No user sees it.
impl ParserError<Input<'_>> for Mistake {
    type Inner = Self;

    fn from_input(input: &Input) -> Self {
        let at = input.current_token_start();
        Self::new(&(at..at), String::new(), String::new())
    }

    fn into_inner(self) -> Result<Self, Self> {
        Ok(self)
    }
}

pub fn parse(text: &str) -> Result<Node, Mistake> {
    let mut input = Stateful { input: LocatingSlice::new(text), state: 0 };
    let whole = expression(&mut input).and_then(|node| Ok((node, closing(&mut input, "")?)));
    match whole {
        Ok((node, _)) => Ok(node),
        Err(ErrMode::Cut(mistake) | ErrMode::Backtrack(mistake)) => Err(mistake),
        Err(ErrMode::Incomplete(_)) => unreachable!("the text is not a stream"),
    }
}

fn is_number(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit() || c == '.')
}

fn is_in_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

/// It is empty at the end.
fn token(input: &mut Input) -> Parsed<Token> {
    let exponent = (one_of(['e', 'E']), opt(one_of(['+', '-'])), digit1);
    let digits = alt(((digit1, opt(('.', digit0))).void(), ('.', digit1).void()));
    let pair = alt(("<=", ">=", "==", "!=", "&&", "||", "**"));
    let any_token = alt(((digits, opt(exponent)).take(), take_while(1.., is_in_name), pair, any.take(), ""));
    let (text, place) = delimited(multispace0, any_token.with_span(), multispace0).parse_next(input)?;
    let usual = OTHER_SPELLINGS.iter().find(|(other, _)| *other == text).map_or(text, |(_, usual)| usual);
    Ok(Token { text: usual.into(), place })
}

fn among<'a>(symbols: &'static [&'static str]) -> impl Parser<Input<'a>, Token, ErrMode<Mistake>> {
    token.verify(move |token: &Token| symbols.contains(&token.text.as_str()))
}

fn expression(input: &mut Input) -> Parsed<Node> {
    joined(0, input)
}

/// Values that are joined by the operators of this `level`, or by tighter ones.
fn joined(level: usize, input: &mut Input) -> Parsed<Node> {
    let Some(operators) = OPERATORS.get(level) else { return signed(input) };
    let join = |left, operator, right| Node::new(operator, Some(vec![left, right]));
    let operand = |input: &mut Input| joined(level + 1, input);
    let node = separated_foldl1(operand, among(operators), join).parse_next(input)?;
    if node.depth > DEEPEST_TREE {
        let what = format!("the expression is more than {DEEPEST_TREE} operations deep");
        return Err(ErrMode::Cut(Mistake::new(&node.head.place, what, "shorten it")));
    }
    Ok(node)
}

/// Every recursion of the grammar passes through here.
fn signed(input: &mut Input) -> Parsed<Node> {
    if input.state > DEEPEST_NESTING {
        let what = format!("brackets and signs are nested more than {DEEPEST_NESTING} deep");
        return Err(ErrMode::Cut(Mistake::new(&token(input)?.place, what, "write it with fewer")));
    }
    input.state += 1;
    let node = match opt(among(&["-", "+", "!"])).parse_next(input)? {
        Some(sign) => Node::new(sign, Some(vec![signed(input)?])),
        None => power(input)?,
    };
    input.state -= 1;
    Ok(node)
}

fn power(input: &mut Input) -> Parsed<Node> {
    let base = value(input)?;
    let Some(operator) = opt(among(&["^"])).parse_next(input)? else { return Ok(base) };
    Ok(Node::new(operator, Some(vec![base, signed(input)?])))
}

/// Brackets stay in the tree, as the function `(`.
fn value(input: &mut Input) -> Parsed<Node> {
    let head = token(input)?;
    let is_name = head.text.starts_with(is_in_name) && !is_number(&head.text);
    let arguments = if head.text == "(" {
        vec![expression(input)?]
    } else if is_name && opt(among(&["("])).parse_next(input)?.is_some() {
        let is_empty = opt(peek(among(&[")"]))).parse_next(input)?.is_some();
        if is_empty { Vec::new() } else { separated(1.., expression, among(&[","])).parse_next(input)? }
    } else if is_name || (is_number(&head.text) && head.text != ".") {
        return Ok(Node::new(head, None));
    } else {
        let what = format!("a value is missing {}", before(&head));
        return Err(ErrMode::Cut(Mistake::new(&head.place, what, "put a number, a name or a function here")));
    };
    let end = closing(input, ")")?;
    let node = Node::new(head, Some(arguments));
    Ok(Node { place: node.place.start..end.place.end, ..node })
}

fn before(token: &Token) -> String {
    if token.text.is_empty() { "at the end".into() } else { format!("before `{}`", crate::text::excerpt(&token.text)) }
}

/// Takes what must follow a whole expression: a bracket, or the end.
fn closing(input: &mut Input, expected: &str) -> Parsed<Token> {
    let found = token(input)?;
    let (what, cure) = match found.text.as_str() {
        text if text == expected => return Ok(found),
        "" => ("a bracket is not closed".into(), "add `)`"),
        ")" => ("this bracket was not opened".into(), "remove it, or add `(`"),
        "=" => ("`=` is no operator".into(), "compare with `==`, `<=` or `>=`"),
        "&" | "|" => (format!("`{}` is no operator", found.text), "write `&&` for and, and `||` for or"),
        "," => ("this comma is in no function".into(), "write decimals with a point, and join conditions with `&&`"),
        _ => (
            format!("an operator is missing {}", before(&found)),
            "write one such as `*` or `&&`; numbers have no unit",
        ),
    };
    Err(ErrMode::Cut(Mistake::new(&found.place, what, cure)))
}
