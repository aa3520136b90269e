"""What stands beside the book in the output folder, and putting that folder in place."""
