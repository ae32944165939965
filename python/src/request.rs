//! From a command's name and its options as JSON to the library's entry point.

use brunovsky::command::{self, Command, Problem, Report, Settings, study, toolbox};
use brunovsky::input::{ReadOptions, Source};
use pyo3::FromPyObject;
use pyo3::pybacked::PyBackedBytes;
use serde::de::DeserializeOwned;

/// A matrix's key, or none for a whole file; the name by which errors call the text; and the text.
type Part = (Option<String>, String, PyBackedBytes);

/// The fields of `brunovsky._request.Request`.
#[derive(FromPyObject)]
pub(crate) struct Request {
    command: String,
    options: String,
    settings: String,
    inputs: Vec<Vec<Part>>,
    exact_floats: bool,
    pub max_memory: Option<u64>,
}

pub(crate) enum Failure {
    Engine(brunovsky::Error),
    Usage(String),
}

impl From<brunovsky::Error> for Failure {
    fn from(error: brunovsky::Error) -> Self {
        Self::Engine(error)
    }
}

impl Request {
    /// The report, and the warnings that reading the inputs drew.
    pub(crate) fn answer(&self) -> Result<(Report, Vec<String>), Failure> {
        let sources = self.inputs.iter().map(|parts| self.read(parts)).collect::<Result<Vec<_>, _>>()?;
        let warnings = sources.iter().flat_map(Source::warnings).cloned().collect();
        let report = match self.command.as_str() {
            "classify" => self.on_one::<command::Classify>(sources)?,
            "reduce" => self.on_one::<command::Reduce>(sources)?,
            "verify" => self.on_one::<command::Verify>(sources)?,
            "ideals" => self.on_one::<command::Ideals>(sources)?,
            "smith" => self.on_one::<command::Smith>(sources)?,
            "hermite" => self.on_one::<command::Hermite>(sources)?,
            "controllability" => self.on_one::<toolbox::Controllability>(sources)?,
            "form" => self.on_one::<toolbox::Form>(sources)?,
            "place" => self.on_one::<toolbox::Place>(sources)?,
            "gramian" => self.on_one::<toolbox::Gramian>(sources)?,
            "steer" => self.on_one::<toolbox::Steer>(sources)?,
            "transfer" => self.on_one::<toolbox::Transfer>(sources)?,
            "realize" => self.on_one::<toolbox::Realize>(sources)?,
            "prove" => self.on_one::<study::Prove>(sources)?,
            "generate" => parse::<study::Generate>(&self.options)?.run()?,
            "census" => parse::<study::Census>(&self.options)?.run()?,
            "classes" => parse::<study::Classes>(&self.options)?.run()?,
            "equiv" => {
                let [first, second] = Problem::pair(exactly(sources)?, &parse(&self.settings)?)?;
                parse::<command::Equiv>(&self.options)?.run(&first, &second)?
            }
            unknown => return Err(Failure::Usage(format!("{unknown} is not a command"))),
        };
        Ok((report, warnings))
    }

    fn on_one<C: Command + DeserializeOwned>(&self, sources: Vec<Source>) -> Result<Report, Failure> {
        let [source] = exactly(sources)?;
        let command = parse::<C>(&self.options)?;
        Ok(command.run(&Problem::for_command(source, &parse::<Settings>(&self.settings)?, &command)?)?)
    }

    fn read(&self, parts: &[Part]) -> brunovsky::Result<Source> {
        let options = ReadOptions { exact_floats: self.exact_floats };
        if let [(None, origin, bytes)] = parts {
            return Source::from_bytes(origin, bytes.to_vec(), &options);
        }
        let file = |(key, origin, bytes): &Part| (key.clone().unwrap_or_default(), origin.clone(), bytes.to_vec());
        Source::from_matrix_files(parts.iter().map(file).collect(), &options)
    }
}

fn exactly<const N: usize>(sources: Vec<Source>) -> Result<[Source; N], Failure> {
    sources.try_into().map_err(|_| Failure::Usage(format!("this command takes {N} inputs")))
}

/// Each field is read alone, so that a message can name the one at fault.
fn parse<T: DeserializeOwned>(json: &str) -> Result<T, Failure> {
    serde_json::from_str(json).map_err(|whole| {
        let fields: serde_json::Map<_, _> = serde_json::from_str(json).unwrap_or_default();
        let fault = fields.into_iter().find_map(|(key, value)| {
            let error = serde_json::from_value::<T>(serde_json::json!({ &key: value })).err()?;
            Some(format!("{key}: {error}"))
        });
        Failure::Usage(fault.unwrap_or_else(|| whole.to_string()))
    })
}
