//! Names the program's version and the processor, without which a time means little.

use std::{env, fs, process::Command, thread::available_parallelism};

use crate::common;

pub fn describe() -> String {
    format!(
        "{} on {}, with {}; {} logical cores; {} on {}",
        common::text("--version"),
        processor().unwrap_or_else(|| "an unknown processor".to_owned()),
        vectors(),
        available_parallelism().map_or(1, usize::from),
        env::consts::OS,
        env::consts::ARCH,
    )
}

fn processor() -> Option<String> {
    match env::consts::OS {
        "windows" => env::var("PROCESSOR_IDENTIFIER").ok(),
        "macos" => {
            let sysctl = Command::new("sysctl").args(["-n", "machdep.cpu.brand_string"]).output();
            Some(String::from_utf8(sysctl.ok()?.stdout).ok()?.trim().to_owned())
        }
        _ => linux_processor(),
    }
}

/// A virtual machine often gives a bare name such as "AMD EPYC", so the numbers are added.
fn linux_processor() -> Option<String> {
    let text = fs::read_to_string("/proc/cpuinfo").ok()?;
    let field = |name: &str| {
        let mut fields = text.lines().filter_map(|line| line.split_once(':'));
        fields.find(|(key, _)| key.trim() == name).map(|(_, value)| value.trim())
    };
    Some(format!(
        "{} (family {}, model {}, stepping {})",
        field("model name")?,
        field("cpu family")?,
        field("model")?,
        field("stepping")?
    ))
}

fn vectors() -> String {
    if let Ok(chosen) = env::var("NQ_TUI_VECTORS") {
        return format!("NQ_TUI_VECTORS={chosen}");
    }
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx512bw") {
        return "AVX-512".to_owned();
    } else if is_x86_feature_detected!("avx2") {
        return "AVX2".to_owned();
    }
    if cfg!(target_arch = "aarch64") { "NEON" } else { "portable vectors" }.to_owned()
}
