"""The journal: the pages that list all change sets, show what each changed, and undo one."""
