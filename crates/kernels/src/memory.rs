//! How much more memory this process can take. Only Linux tells, through `/proc` and `/sys`.

use std::fs::read_to_string;
use std::path::Path;

/// The least that the caps on addresses and data, the control group and the machine leave.
pub fn free_bytes() -> Option<u64> {
    let read = |path| read_to_string(path).unwrap_or_default();
    let (limits, status) = (read("/proc/self/limits"), read("/proc/self/status"));
    let under_cap = |cap, used| {
        Some(number_after(&limits, cap)?.saturating_sub(number_after(&status, used)? << 10))
    };
    let machine = read("/proc/meminfo");
    let swap = number_after(&machine, "SwapFree:").unwrap_or(0);
    let rooms = [
        under_cap("Max address space", "VmSize:"),
        under_cap("Max data size", "VmData:"),
        number_after(&machine, "MemAvailable:").map(|free| (free + swap) << 10),
        in_control_group(Path::new("/sys/fs/cgroup"), &read("/proc/self/cgroup")),
    ];
    rooms.into_iter().flatten().min()
}

/// The cap that `ulimit -v` sets.
pub fn address_cap() -> Option<u64> {
    number_after(&read_to_string("/proc/self/limits").ok()?, "Max address space")
}

/// Whether `ulimit -v` or `ulimit -d` is set, so that an allocation may fail.
pub fn is_capped() -> bool {
    let limits = read_to_string("/proc/self/limits").unwrap_or_default();
    ["Max address space", "Max data size"].iter().any(|cap| number_after(&limits, cap).is_some())
}

/// `groups` has lines of the form `number:controllers:path`. A cap on any ancestor applies too.
fn in_control_group(root: &Path, groups: &str) -> Option<u64> {
    const VERSION_1: [&str; 3] = ["memory.limit_in_bytes", "memory.usage_in_bytes", "total_cache "];
    const VERSION_2: [&str; 3] = ["memory.max", "memory.current", "file "];
    let room_of = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let [cap, used, cache] = match controllers {
            "" => VERSION_2,
            "memory" => VERSION_1,
            _ => return None,
        };
        let room = |group: &Path| {
            let folder = root.join(controllers).join(group);
            let read = |file, label| number_after(&read_to_string(folder.join(file)).ok()?, label);
            // Cached files count as used, but give way.
            let (cap, used) = (read(cap, "")?, read(used, "")?);
            Some(cap.saturating_sub(used.saturating_sub(read("memory.stat", cache).unwrap_or(0))))
        };
        Path::new(group.trim_start_matches('/')).ancestors().filter_map(room).min()
    };
    groups.lines().filter_map(room_of).min()
}

/// `None` also for the words `unlimited` and `max`.
fn number_after(text: &str, label: &str) -> Option<u64> {
    text.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tightest_ancestor_of_a_control_group_counts() {
        let root = tempfile::tempdir().unwrap();
        for (file, text) in [
            ("a/memory.max", "1000\n"),
            ("a/memory.current", "700\n"),
            ("a/memory.stat", "anon 500\nfile 200\nfile_mapped 9\n"),
            ("a/b/memory.max", "max\n"),
            ("a/b/memory.current", "10\n"),
            ("memory/memory.limit_in_bytes", "90\n"),
            ("memory/memory.usage_in_bytes", "50\n"),
        ] {
            let path = root.path().join(file);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        assert_eq!(in_control_group(root.path(), "0::/a/b\n"), Some(500));
        assert_eq!(in_control_group(root.path(), "3:cpu:/a\n2:memory:/elsewhere\n"), Some(40));
        assert_eq!(in_control_group(root.path(), "0::/\n"), None);
    }
}
