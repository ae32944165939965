//! An input together with the settings that say how to read it.

use super::rings::AnyRing;
use crate::error::{Place, Result};
use crate::feedback::System;
use crate::input::Source;
use crate::report::{Header, Presentation, Report, Text};
use crate::ring::{Rationals, Ring};

/// What overrides or completes a file.
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args), command(about = None, long_about = None))]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    /// The ring, in place of the file's: Q, Z, GF(7), GF(2^8), Z/12, Z[i], Z[1/6], Q[x], GF(5)[x], Q(a,b)
    #[cfg_attr(feature = "cli", arg(long))]
    pub ring: Option<String>,
}

/// What a [`Command`](super::Command) is asked about.
pub struct Problem {
    source: Source,
    settings: Settings,
}

impl Problem {
    /// Applies the settings to the source.
    pub fn new(source: Source, settings: &Settings) -> Result<Self> {
        Ok(Self { source, settings: settings.clone() })
    }

    pub(crate) fn source(&self) -> &Source {
        &self.source
    }

    /// The ring's name, if the settings or the file give one.
    fn ring_name(&self) -> Option<(&str, Place)> {
        let flag = |name| (name, Place { origin: "--ring".into(), position: None, excerpt: None });
        self.settings.ring.as_deref().map(flag).or_else(|| self.source.ring_name())
    }

    /// The ring that was named, or else the default for these entries.
    pub(crate) fn ring(&self) -> Result<AnyRing> {
        match self.ring_name() {
            Some((name, place)) => AnyRing::named(name).map_err(|error| error.at(place)),
            None => Ok(AnyRing::Rationals(Rationals)),
        }
    }

    pub(crate) fn system<R: Ring>(&self, ring: &R) -> Result<System<R>> {
        self.source.system(ring)
    }

    /// The report of a result over `ring`.
    pub(crate) fn report<R: Ring>(&self, ring: &R, result: impl Presentation + 'static) -> Report {
        Report::new(self.header(ring.name()), result)
    }

    /// The same, for a question whose answer over Z may be another: it says how to ask that.
    pub(crate) fn report_mentioning_z<R: Ring>(&self, ring: &R, result: impl Presentation + 'static) -> Report {
        let mut header = self.header(ring.name());
        if self.ring_name().is_none() && header.ring == "Q" && self.source.all_integers() {
            header.notes.push("All entries are integers. To ask the question over $ℤ$, add `--ring Z`.".into());
        }
        Report::new(header, result)
    }

    fn header(&self, ring: String) -> Header {
        Header {
            ring,
            title: self.source.title().map(String::from),
            time: self.source.time(),
            varying: None,
            notes: self.source.notes().iter().map(|note| Text::literal(note)).collect(),
        }
    }
}
