//! What a user can do about a missing or damaged grid.

use std::fmt;
use std::path::PathBuf;

use stateplane_defs::plan::catalog::Grid;

/// A way to fix an error or a warning. Each front end words it as its own command, function or button.
///
/// Errors and remarks print their advice in general words. The alternate form, `{:#}`, leaves it out.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Advice {
    /// Download grids that were not found.
    #[non_exhaustive]
    FetchGrids {
        /// The files' names.
        names: Vec<&'static str>,
        /// The source and the target system, if they are known.
        route: Option<[String; 2]>,
        /// The one folder that grids are read from, if one was named.
        folder: Option<PathBuf>,
    },
    /// Remove a damaged grid, and download it again.
    ReplaceGrid,
}

impl Advice {
    pub(crate) fn fetch(names: Vec<&'static str>) -> Self {
        Self::FetchGrids { names, route: None, folder: None }
    }

    /// Whether the grids are built in, and are missing only from the one folder that was named.
    pub fn concerns_only_built_in_grids(&self) -> bool {
        let Self::FetchGrids { names, folder: Some(_), .. } = self else { return false };
        let is_current = |name: &&str| Grid::all().any(|grid| grid.name == *name && grid.is_current());
        cfg!(feature = "builtin-grids") && names.iter().all(is_current)
    }
}

impl fmt::Display for Advice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::FetchGrids { .. } => {
                "download what is missing from PROJ-data, or name the folder that has it"
            }
            Self::ReplaceGrid => "remove the file, and download it again",
        })
    }
}
