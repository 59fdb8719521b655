"""What a departure must keep to between its ends. Units are scaled."""
