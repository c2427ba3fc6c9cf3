//! The forms that a result can take.

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    /// For people
    #[value(alias = "txt", alias = "text")]
    Table,
    Json,
    Csv,
    /// An Excel workbook
    Xlsx,
    /// A page that loads nothing
    #[value(alias = "htm")]
    Html,
    Svg,
    /// Graphviz
    #[value(alias = "gv")]
    Dot,
}
