from .dashboard import register_dashboard as register_dashboard
from .jobs import SCHEDULER as SCHEDULER
