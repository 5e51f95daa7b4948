"""The HTTP interface. It stores and reads; solving is the workers' job."""
