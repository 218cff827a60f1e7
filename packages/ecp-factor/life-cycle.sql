CREATE TABLE "ecp_states" (
    "user_id" TEXT NOT NULL,
    "text" TEXT NOT NULL,
    "version" INTEGER NOT NULL,

    CONSTRAINT "ecp_states_pkey" PRIMARY KEY ("user_id")
);
