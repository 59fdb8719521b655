"""From impulses to a verified optimum, whatever the ends, forces and limits. Units are scaled."""
