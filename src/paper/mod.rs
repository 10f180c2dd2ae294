//! The built-in claim files. Their subject is Chuangpishit, Georgiou and Sharma, *Average Case -
//! Worst Case Tradeoffs for Evacuating 2 Robots from the Disk in the Face-to-Face Model*,
//! arXiv:1807.08640.

pub const FILES: [(&str, &str); 4] = [
    ("algorithms.toml", include_str!("algorithms.toml")),
    ("frontier.toml", include_str!("frontier.toml")),
    ("audit.toml", include_str!("audit.toml")),
    ("results.toml", include_str!("results.toml")),
];
