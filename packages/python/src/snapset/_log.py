import logging

logger = logging.getLogger("snapset")
