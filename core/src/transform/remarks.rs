//! A route's steps and diagnostics as lines to print, with advice on the grids that are missing.

use std::fmt;

use stateplane_defs::plan::diagnostic::Diagnostic;

use super::description::{Step, StepKind};
use super::pipeline::Pipeline;
use super::results::RegionsVisited;
use crate::error::advice::Advice;
use crate::system::crs::System;

/// A notice or a warning about a conversion. The alternate form, `{:#}`, prints it without the word "warning"
/// and without its advice.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Remark {
    /// Whether it says that results may be wrong. Otherwise it says what was done.
    pub is_warning: bool,
    /// The words.
    pub text: String,
    /// The length of the words before the advice.
    length_without_advice: usize,
    steps: Option<Vec<Step>>,
    route: Option<String>,
    advice: Option<Advice>,
}

/// A site's heights are its own, so its name must not have the datum that they are tied to.
fn name(system: &System) -> String {
    match system.zone() {
        Some(zone) if zone.0.site_heights.is_some() => format!("{zone} (a calibrated site)"),
        _ => system.to_string(),
    }
}

// No accuracy of a step is NaN.
impl Eq for Remark {}

impl Remark {
    fn new(is_warning: bool, text: String) -> Self {
        Self { is_warning, length_without_advice: text.len(), text, steps: None, route: None, advice: None }
    }

    /// A short route takes one line, and a long one a line for each step.
    fn of_steps([from, to]: [&System; 2], steps: Vec<Step>, accuracy: Option<f64>) -> Self {
        let accuracy = accuracy.map(|metres| format!("the shift is good to about {metres:.2} m"));
        let mut methods: Vec<&str> = Vec::new();
        for method in steps.iter().filter_map(|step| step.method.as_deref()) {
            if !methods.contains(&method) {
                methods.push(method);
            }
        }
        let by = if methods.is_empty() { String::new() } else { format!(", by {}", methods.join(" and ")) };
        let [from, to] = [from, to].map(name);
        let route = format!(
            "{from} to {to}{by}{}",
            accuracy.as_ref().map(|accuracy| format!("; {accuracy}")).unwrap_or_default()
        );
        let text = if steps.len() > 2 {
            let heading = accuracy.map_or("steps:".to_owned(), |accuracy| format!("steps ({accuracy}):"));
            let lines = steps.iter().zip(1..).map(|(step, number)| format!("  {number}. {step}"));
            [heading].into_iter().chain(lines).collect::<Vec<_>>().join("\n")
        } else {
            let list = steps.iter().map(Step::to_string).collect::<Vec<_>>().join("; then ");
            accuracy.map_or(format!("steps: {list}"), |accuracy| format!("steps: {list}; {accuracy}"))
        };
        Self { steps: Some(steps), route: Some(route), ..Self::new(false, text) }
    }

    /// The steps, if this is the notice that lists them.
    pub fn steps(&self) -> Option<&[Step]> {
        self.steps.as_deref()
    }

    /// The route and its accuracy in one line, if this is the notice that lists the steps.
    pub fn route(&self) -> Option<&str> {
        self.route.as_deref()
    }

    /// What to do about it, if it concerns missing grids.
    pub fn advice(&self) -> Option<&Advice> {
        self.advice.as_ref()
    }
}

impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if f.alternate() {
            return f.write_str(self.text.get(..self.length_without_advice).unwrap_or(&self.text));
        }
        write!(f, "{}{}", if self.is_warning { "warning: " } else { "" }, self.text)
    }
}

#[allow(missing_docs, reason = "public only for the other crates of this project")]
impl Pipeline {
    pub(super) fn describe(&self, visited: RegionsVisited) -> Vec<Step> {
        self.plan.describe(visited.0).into_iter().map(Step::new).collect()
    }

    /// Each step in words, with its grid.
    pub fn step_lines(&self, visited: RegionsVisited) -> Vec<String> {
        self.describe(visited).iter().map(Step::to_string).collect()
    }

    pub fn remark(&self, diagnostic: &Diagnostic) -> Remark {
        let Diagnostic::StepsLeftOut { grids, .. } = diagnostic else {
            return Remark::new(diagnostic.is_warning(), diagnostic.to_string());
        };
        let subject = if grids.len() == 1 { "Its grid was" } else { "Their grids were" };
        let mut remark = Remark::new(true, format!("{diagnostic}. {subject} {}", self.store.searched()));
        let advice = self.store.advice(grids.clone());
        remark.text = format!("{}; {advice}", remark.text);
        remark.advice = Some(advice);
        remark
    }

    /// The steps and their accuracy, where there is more than one projection, and then each diagnostic.
    pub fn remarks(&self, visited: RegionsVisited) -> Vec<Remark> {
        let steps = self.describe(visited);
        let is_obvious = match &steps[..] {
            [only] => matches!(only.kind, StepKind::Projection | StepKind::CountyZone),
            steps => steps.is_empty(),
        };
        let mut remarks = Vec::new();
        if !is_obvious {
            remarks.push(Remark::of_steps([&self.from, &self.to], steps, self.plan.accuracy(visited.0)));
        }
        remarks.extend(self.plan.diagnostics(visited.0).iter().map(|diagnostic| self.remark(diagnostic)));
        remarks
    }

    /// The remark for heights that go through unchanged although a system names its own.
    pub fn unchanged_heights_remark(&self) -> Option<Remark> {
        self.plan.heights_unchanged.as_ref().map(|diagnostic| self.remark(diagnostic))
    }
}
