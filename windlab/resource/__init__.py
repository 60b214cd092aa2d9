"""From speeds to a wind resource: shear, air density, classes, sectors and energy."""
