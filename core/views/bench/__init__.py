"""A form as the analyst's bench worksheet: few pages, with runs and samples side by side."""
