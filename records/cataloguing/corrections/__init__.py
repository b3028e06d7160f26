"""What a batch does to one record, as plain values. Nothing here touches Django or the store."""
