//! Prints the table of the papers' examples and claims.

fn main() -> bandex::Result<()> {
    print!("{}", paper_examples::table()?);
    Ok(())
}
