//! An input together with the settings that say how to read it.

use super::Command;
use super::rings::{self, AnyRing};
use crate::error::{Error, Place, Result};
use crate::feedback::{System, Time};
use crate::input::{Source, Values};
use crate::report::{Header, Presentation, Report, Text};
use crate::ring::{GaussianIntegers, RationalFunctions, Rationals, Ring};
use crate::route::{as_generic, as_known};

// What overrides or completes a file. A doc comment here would replace each command's own in `--help`.
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    /// The ring, in place of the file's: Q, Z, GF(7), GF(2^8), Z/12, Z[i], Z[1/6], Q[x], GF(5)[x], Q(a,b)
    #[allow(rustdoc::broken_intra_doc_links, reason = "this is help text, and the brackets are not links")]
    #[cfg_attr(feature = "cli", arg(long))]
    pub ring: Option<String>,
    /// Values for symbols, as in K=1,M2=1/2. They are put in before the ring is chosen
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME=VALUE"))]
    pub set: Vec<String>,
    /// The symbol that is time, for a system whose coefficients vary
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME"))]
    pub varying: Option<String>,
    /// Read x' as the next state, whatever the file says
    #[cfg_attr(feature = "cli", arg(long))]
    pub discrete: bool,
}

impl Settings {
    /// The values that are set. A name that is not `settable` may stand in a matrix that could not be read.
    fn values(&self, settable: &[String], sources: &[&Source]) -> Result<Values> {
        if self.set.is_empty() {
            return Ok(Values::default());
        }
        Values::new(&self.set.join(","), settable)
            .map_err(|error| sources.iter().find_map(|source| source.fault()).unwrap_or(error))
    }
}

/// What a [`Command`] is asked about.
pub struct Problem {
    source: Source,
    settings: Settings,
    /// The symbols of the entries before any was set.
    typed: Vec<String>,
    values: Values,
}

/// Names that people use for numbers, and that are read as free symbols.
const CONSTANTS: [&str; 7] = ["pi", "Pi", "PI", "π", "e", "j", "I"];

fn flag(name: &str) -> Place {
    Place { origin: name.into(), position: None, excerpt: None }
}

impl Problem {
    /// Applies the settings to the source.
    pub fn new(source: Source, settings: &Settings) -> Result<Self> {
        Self::with_more(source, settings, Vec::new())
    }

    /// The same, where a symbol that is set need occur only in the options of `command`.
    pub fn for_command(source: Source, settings: &Settings, command: &impl Command) -> Result<Self> {
        Self::with_more(source, settings, if settings.set.is_empty() { Vec::new() } else { command.symbols()? })
    }

    /// The same for two sources that are to be compared. A symbol that is set need occur in only one.
    pub fn pair([first, second]: [Source; 2], settings: &Settings) -> Result<[Self; 2]> {
        let symbols = joined(first.symbols(), second.symbols());
        let values = settings.values(&symbols, &[&first, &second])?;
        let problem = |source| Self::among(source, symbols.clone(), &symbols, values.clone(), settings);
        Ok([problem(first)?, problem(second)?])
    }

    fn with_more(source: Source, settings: &Settings, more: Vec<String>) -> Result<Self> {
        let typed = source.symbols();
        let settable = joined(typed.clone(), more);
        let values = settings.values(&settable, &[&source])?;
        Self::among(source, typed, &settable, values, settings)
    }

    fn among(
        source: Source,
        typed: Vec<String>,
        settable: &[String],
        values: Values,
        settings: &Settings,
    ) -> Result<Self> {
        let mut problem = Self { source, settings: settings.clone(), typed, values };
        if !settings.set.is_empty() {
            problem.source.substitute_among(&settings.set.join(","), settable)?;
        }
        match problem.varying() {
            Some((time, _)) if problem.values.has(time) => {
                Err(Error::input(format!("`{time}` is the time, and cannot be set"))
                    .with_hint("to freeze the coefficients at one time, leave `varying` out")
                    .at(flag("--set")))
            }
            _ => Ok(problem),
        }
    }

    pub(crate) fn source(&self) -> &Source {
        &self.source
    }

    /// What reads the entries of a command's options.
    pub(crate) fn values(&self) -> &Values {
        &self.values
    }

    /// The ring's name, if the settings or the file give one.
    fn ring_name(&self) -> Option<(&str, Place)> {
        self.settings.ring.as_deref().map(|name| (name, flag("--ring"))).or_else(|| self.source.ring_name())
    }

    /// The name of the time variable, if the settings or the file give one.
    fn varying(&self) -> Option<(&str, Place)> {
        self.settings.varying.as_deref().map(|name| (name.trim(), flag("--varying"))).or_else(|| self.source.varying())
    }

    /// The kind of time, if the settings or the file state it.
    pub(crate) fn time(&self) -> Option<Time> {
        self.settings.discrete.then_some(Time::Discrete).or(self.source.time())
    }

    /// The ring that was named, or else the default for these entries.
    pub(crate) fn ring(&self) -> Result<AnyRing> {
        self.ring_for(self.symbols())
    }

    fn symbols(&self) -> Vec<String> {
        // A script may also define a transfer function, whose variable is no coefficient of its system.
        let is_system = self.source.has("A") && !self.source.has("matrix");
        if is_system { self.source.symbols_of(&["A", "B", "C", "D"]) } else { self.source.symbols() }
    }

    /// The ring in which to compare this input with `other`. Fields of rational functions are joined.
    pub(crate) fn ring_with(&self, other: &Self) -> Result<AnyRing> {
        // Where a ring is named for entries with no symbol, those of the other input name its generator.
        let ring = |one: &Self, another: &Self| match one.symbols() {
            symbols if symbols.is_empty() && one.ring_name().is_some() => one.ring_for(another.symbols()),
            symbols => one.ring_for(symbols),
        };
        let (own, others) = (ring(self, other)?, ring(other, self)?);
        let is_named = [self, other].map(|problem| problem.ring_name().is_some());
        match (variables(&own), variables(&others)) {
            (Some(first), Some(second)) => field_of(first.iter().chain(second)),
            _ if own == others || is_named == [true, false] => Ok(own),
            _ if is_named == [false, true] => Ok(others),
            _ => {
                let (first, second) = (own.name(), others.name());
                let error = Error::input(format!("the first system is over {first}, and the second over {second}"));
                Err(error.with_hint("name one ring for both with --ring").at(other.source.place("ring")))
            }
        }
    }

    /// The ring that was named, or else Q with these symbols and the time.
    pub(crate) fn ring_for(&self, symbols: Vec<String>) -> Result<AnyRing> {
        let time = self.varying().map(|(name, place)| match RationalFunctions::new([name]) {
            Ok(_) => Ok(name.to_string()),
            Err(error) => Err(error.at(place)),
        });
        let time = time.transpose()?;
        let Some((name, place)) = self.ring_name() else {
            let Some(key) = self.source.complex_key() else { return field_of(time.iter().chain(&symbols)) };
            return Err(Error::input(format!("`{key}` has complex entries, and no ring is named that holds them"))
                .with_hint("for Gaussian integers add --ring 'Z[i]'; if i is a parameter, write a product as 3*i")
                .at(self.source.place(key)));
        };
        let named = AnyRing::named_for(name, &symbols).map_err(|error| error.at(place))?;
        let Some(known) = variables(&named).filter(|_| self.settings.ring.is_none()) else { return Ok(named) };
        // The file's field gains the time and the symbols of flags, and loses those that were set.
        let is_unused = |name: &String| !self.typed.contains(name) && !self.values.has(name);
        let kept = known.iter().filter(|name| symbols.contains(name) || is_unused(name));
        let gained = symbols.iter().filter(|name| !self.typed.contains(name));
        field_of(time.iter().filter(|time| !known.contains(time)).chain(kept).chain(gained))
    }

    /// The system, which varies if a time variable was named.
    pub(crate) fn system<R: Ring>(&self, ring: &R) -> Result<System<R>> {
        let Some((name, place)) = self.varying() else {
            return Ok(self.source.system(ring)?.with_time(self.time().unwrap_or_default()));
        };
        let Some(field) = as_known::<RationalFunctions>(ring) else {
            return Err(Error::input(format!(
                "a system that varies with {name} is over Q({name}), not {}",
                ring.name()
            ))
            .with_hint(format!("leave the ring out, or write Q({name}) with any parameters after {name}"))
            .at(self.ring_name().map_or(place, |(_, place)| place)));
        };
        let system = self.source.system(field)?.with_time(self.time().unwrap_or_default());
        Ok(as_generic(system.with_varying(name).map_err(|error| error.at(place))?))
    }

    /// Fails if the system varies in time, for which `command` has no meaning.
    pub(crate) fn require_constant(&self, command: &str) -> Result<()> {
        let Some((name, place)) = self.varying() else { return Ok(()) };
        Err(Error::input(format!("`{command}` has no meaning for a system that varies with time"))
            .with_hint(format!("classify, reduce, verify and equiv take one; without `varying`, {name} is a constant"))
            .at(place))
    }

    /// The report of a result over `ring`.
    pub(crate) fn report<R: Ring>(&self, ring: &R, result: impl Presentation + 'static) -> Report {
        Report::new(self.header(ring), result)
    }

    /// The same, for a question whose answer over Z or `Q[x]` may be another: it says how to ask that.
    pub(crate) fn report_mentioning_z<R: Ring>(&self, ring: &R, result: impl Presentation + 'static) -> Report {
        let mut header = self.header(ring);
        if self.ring_name().is_none() && header.ring == "Q" && self.source.all_integers() {
            header.notes.push("All entries are integers. To ask the question over $ℤ$, add `--ring Z`.".into());
        }
        if let Some(x) = self.polynomial_variable(ring) {
            let how = format!("To ask the question over $ℚ[{x}]$, add `--ring 'Q[{x}]'`.");
            header.notes.push(format!("All entries are polynomials in ${x}$. {how}").into());
        }
        Report::new(header, result)
    }

    /// The only symbol, if the ring was left to the default and no entry divides by it.
    fn polynomial_variable<'a, R: Ring>(&self, ring: &'a R) -> Option<&'a str> {
        let [x] = as_known::<RationalFunctions>(ring)?.variables() else { return None };
        let divides = !self.source.divisors(&["A", "B", "matrix"], ring).ok()?.is_empty();
        (self.ring_name().is_none() && self.varying().is_none() && !divides).then_some(x)
    }

    fn header<R: Ring>(&self, ring: &R) -> Header {
        let mut notes = Vec::from_iter(self.source.notes().iter().map(|note| Text::literal(note)));
        if !self.settings.set.is_empty() {
            notes.push(Text::literal(&format!("These values were put in first: {}.", self.settings.set.join(","))));
        }
        notes.extend(rings::remark(ring));
        let is_variable = |name: &str| ring.symbol(name).is_some() && as_known::<GaussianIntegers>(ring).is_none();
        Header {
            ring: ring.name(),
            title: self.source.title().map(String::from),
            time: self.time(),
            varying: self.varying().map(|(name, _)| name.into()),
            caveats: self.caveats(&is_variable),
            notes,
        }
    }

    /// The symbols that the writer may have meant otherwise.
    fn caveats(&self, is_variable: &dyn Fn(&str) -> bool) -> Vec<Text> {
        let free = |name| format!("Here ${name}$ is a free symbol, and not a number that goes by that name.").into();
        let mut caveats = Vec::from_iter(CONSTANTS.into_iter().filter(|name| is_variable(name)).map(free));
        if is_variable("i") {
            caveats.push("Here $i$ is a variable. For the square root of $-1$, add `--ring 'Z[i]'`.".into());
        }
        let time = self.varying().map(|(name, _)| name);
        let occurs = |name: &str| self.source.symbols_of(&["A", "B"]).iter().any(|symbol| symbol == name);
        let is_absent = |name: &&str| self.source.has("A") && !occurs(name) && !self.typed.iter().any(|x| x == name);
        if let Some(name) = time.filter(is_absent) {
            caveats.push(format!("The time ${name}$ occurs in no entry, so nothing varies.").into());
        }
        if time != Some("t") && is_variable("t") && occurs("t") {
            let how = "If it is the time, give `classify` or `reduce` the flag `--varying t`.";
            caveats.push(format!("Here $t$ is a constant. {how}").into());
        }
        caveats
    }
}

/// The first names, and then those of the second that are new.
fn joined(mut first: Vec<String>, second: Vec<String>) -> Vec<String> {
    for name in second {
        if !first.contains(&name) {
            first.push(name);
        }
    }
    first
}

/// The variables of Q(a, b, …), and none for Q.
fn variables(ring: &AnyRing) -> Option<&[String]> {
    match ring {
        AnyRing::Rationals(_) => Some(&[]),
        AnyRing::RationalFunctions(field) => Some(field.variables()),
        _ => None,
    }
}

/// Q with these variables, each where it first occurs.
fn field_of<'a>(names: impl Iterator<Item = &'a String>) -> Result<AnyRing> {
    let mut seen = std::collections::HashSet::new();
    match Vec::from_iter(names.filter(|&name| seen.insert(name))) {
        names if names.is_empty() => Ok(AnyRing::Rationals(Rationals)),
        names => RationalFunctions::new(names).map(AnyRing::RationalFunctions),
    }
}
