"""Finding aids for people to read: the inventory as PDF or web page, box lists and labels."""
