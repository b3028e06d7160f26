"""Background jobs, queued in the database and run by threads of the server.

An app registers a function with `kinds.register_job`, and a view queues it with `queue.start_job`.
A thread of `workers` claims the `Job`, and calls the function with a `Run`.
"""
