export const SAMPLES = {
  "Services, with a schema": {
    filename: "compose.yaml",
    text: `# The ferry timetable
services:
  web:
    image: "ferry/web:2.0.3"  # pinned
    restart: always
    ports: [8080, 8443]

  worker:
    image: 'ferry/worker:2.0.3'
    restrat: on-failure
    # Keep this low: the queue is shared.
    replicas: two
`,
    schema: `properties:
  services:
    additionalProperties:
      additionalProperties: false
      properties:
        image: { type: string, description: The image to start the container from. }
        restart: { enum: [always, on-failure], description: When to start it again. }
        ports: { type: array, items: { type: integer }, description: The ports to publish. }
        replicas: { type: integer, description: How many containers run at once. }
`,
    path: "$.services.*.image",
    value: "ferry/all:2.1.0",
  },
  "Half-typed settings": {
    filename: "settings.jsonc",
    text: `{
\t// Larger than the default, for the projector.
\t"fontSize": 18,
\t"rulers": [80 120],
\t"zoom": 1.50,
}
`,
    schema: "",
    path: "fontSize",
    value: "14",
  },
  "API response": {
    filename: "users.json",
    text: `{"users": [
  {"id": 12345678901234567890, "balance": 10.50, "token": "a1"},
  {"id": 12345678901234567891, "balance": 0.00, "token": "b2"}
], "10": "stays after users"}
`,
    schema: "",
    path: "$..token",
    value: "hidden",
  },
  "Helm template": {
    filename: "service.yaml",
    text: `kind: Service
metadata:
  name: {{ include "ferry.name" . }}-web
  labels:
    tier: front
    {{- if .Values.canary }}
    track: canary
    {{- end }}
`,
    schema: "",
    path: "metadata.labels.team",
    value: "harbour",
  },
  "Front matter": {
    filename: "post.md",
    text: `---
title: Winter timetable
tags: [ferries]
---

# Winter timetable

Note: this body is never parsed.
`,
    schema: "",
    path: "tags.-",
    value: "winter",
  },
};
