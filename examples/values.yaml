# Deployment settings for the ferry timetable.

image:
  name: ferry/timetable
  tag: "2.0.3"   # pinned after each release

replicas: 2

resources: {memory: 256Mi, cpu: 0.50}
