//! All use of `serde_yaml`, which is archived upstream and may have to be replaced.

use crate::failure::Failure;

/// A mapping with its keys in the order given.
pub fn counts(entries: &[(&str, usize)]) -> Result<String, Failure> {
    let entries = entries.iter().map(|&(key, n)| (key.into(), n.into()));
    serde_yaml::to_string(&entries.collect::<serde_yaml::Mapping>())
        .map_err(|cause| Failure::Message(format!("cannot write YAML: {cause}")))
}
