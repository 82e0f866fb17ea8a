"""What the kinds share in being edited: settings, grids and the import command."""
