//! The data behind a slide, as CSV and as JSON.

use itertools::Itertools;
use serde_json::{Map, Value, json};

use super::Caption;

pub(super) struct Records {
    pub columns: &'static [&'static str],
    /// Each is an array with a value for each column.
    pub rows: Vec<Value>,
}

impl Records {
    pub fn csv(&self) -> String {
        let lines = self.rows.iter().map(|row| values(row).map(csv_field).join(","));
        [self.columns.join(",")].into_iter().chain(lines).map(|line| line + "\n").collect()
    }

    pub fn json(&self, caption: &Caption) -> String {
        let object = |row| -> Map<_, _> {
            self.columns.iter().map(ToString::to_string).zip(values(row).cloned()).collect()
        };
        let whole = json!({
            "subject": caption.subject,
            "settings": caption.settings,
            "warning": caption.warning,
            "rows": self.rows.iter().map(object).collect_vec(),
        });
        whole.to_string() + "\n"
    }
}

fn values(row: &Value) -> impl Iterator<Item = &Value> {
    row.as_array().into_iter().flatten()
}

fn csv_field(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) if text.contains([',', '"', '\n', '\r']) => {
            format!("\"{}\"", text.replace('"', "\"\""))
        }
        Value::String(text) => text.clone(),
        // A whole number is written as one, as it was typed.
        number => number.to_string().trim_end_matches(".0").to_owned(),
    }
}
