"""An open job on the screen: its navigator, page, panels and findings."""
