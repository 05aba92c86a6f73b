//! Epochs: the dates on which coordinates were true, as decimal years.

use std::ops::RangeInclusive;

use crate::LookupError;
use crate::route::EPOCHS;
use crate::{Family, Frame, Realisation};

/// The epochs that are accepted.
pub const RANGE: RangeInclusive<f64> = EPOCHS[0]..=EPOCHS[1];

/// The decimal year at noon on a date written as `2026-07-02`.
fn from_date(text: &str) -> Option<f64> {
    let parts: Vec<u32> = text.split('-').map(|part| part.parse().ok()).collect::<Option<_>>()?;
    let [year, month, day] = parts[..] else { return None };
    let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    let months = [31, 28 + u32::from(is_leap), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
    let month = month.checked_sub(1)? as usize;
    (1..=*months.get(month)?).contains(&day).then(|| {
        let days_before = months[..month].iter().sum::<u32>() + day - 1;
        f64::from(year) + (f64::from(days_before) + 0.5) / f64::from(months.iter().sum::<u32>())
    })
}

/// The epoch that a decimal year or a date stands for.
pub fn parse(text: &str) -> Result<f64, LookupError> {
    let text = text.trim();
    text.parse().ok().or_else(|| from_date(text)).filter(|epoch| RANGE.contains(epoch)).ok_or_else(|| {
        let text: String = text.chars().take(40).collect();
        LookupError::Epoch(format!(
            "`{}` is not an epoch from {} to {}; write a decimal year or a date after the system, as in \
             itrf2020@2026.5 or itrf2020:utm18n@2026-07-02",
            text.escape_debug(),
            RANGE.start(),
            RANGE.end()
        ))
    })
}

/// Whether a frame is tied to the ITRF by rates, so that an epoch means something on it.
pub fn applies_to(frame: Frame) -> bool {
    use Realisation::{Cors96, Ma11, Marp00, Of2011, Pa11, Pacp00};
    match frame {
        Frame::Plain(datum) => datum.family() != Family::Classical,
        Frame::Realised(realisation) => {
            matches!(realisation, Of2011 | Pa11 | Ma11 | Cors96 | Pacp00 | Marp00)
        }
        Frame::Wgs84 | Frame::Global(_) => true,
    }
}
